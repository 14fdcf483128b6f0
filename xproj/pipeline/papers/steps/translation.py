"""The translation stage: source treebanks and their translations, as one more parallel corpus."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from xproj.base.errors import InputError
from xproj.config.root import Config
from xproj.config.sections.translate import Translate, Translation
from xproj.formats.bitext import read_bitext
from xproj.formats.contracts.alignments import ALIGNMENTS, link_rows
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.links.reading import read_links
from xproj.formats.storage.files import join
from xproj.formats.tables.contract import Contract
from xproj.formats.tables.table import Table, write_table
from xproj.formats.text.decoding import split_tokens
from xproj.pipeline.corpus.parallel import Linked, Parallel
from xproj.pipeline.corpus.samples import linked_pairs, sample_of
from xproj.pipeline.inputs.checks import check_links_fit
from xproj.pipeline.inputs.treebanks import read_tagged
from xproj.pipeline.store import Store
from xproj.pipeline.target.glossing import learnt_lexicon
from xproj.translation.language_model import LanguageModel
from xproj.translation.phrase_by_phrase import translate_phrases
from xproj.translation.phrases import phrase_pairs, phrase_table
from xproj.translation.word_by_word import translate_words
from xproj.trees.links import Links
from xproj.trees.sentences import Sentence, Sentences
from xproj.trees.tags import TagSet

_WORDS_A_PAIR = 25


class _Translated(NamedTuple):
    tag_set: TagSet | None


def translated_corpus(store: Store, config: Config, parallel: Parallel | None) -> Parallel:
    """`parallel` is needed unless every translation is given. The target side has no tags."""
    settings = config.translate
    treebanks = {source: config.treebanks[source] for source in config.sources}

    def build(folder: str) -> _Translated:
        translations, tag_sets, first_id = [], [], 0
        for source, files in treebanks.items():
            trees, _, tag_set, _ = read_tagged(files, trees=True)
            tag_sets.append(tag_set)
            if source in settings.given:
                text, links = _given(settings.given[source], trees, f"{source}-{config.target}")
            else:
                assert parallel is not None
                text, links = _translate(settings, parallel, source, trees)
            ids = first_id + np.arange(len(trees))
            first_id += len(trees)
            write_table(
                join(folder, "sources", source), ANNOTATED, [replace(trees, ids=ids).to_arrow()]
            )
            write_table(join(folder, "sources", source), ALIGNMENTS, [link_rows(ids, links)])
            untagged = replace(
                text.without_trees(), ids=ids, tags=pa.nulls(text.words, pa.string())
            )
            translations.append(untagged.to_arrow())
        write_table(folder, ANNOTATED, translations)
        return _Translated(tag_sets[0])

    tables = parallel and (parallel.target, parallel.sources, parallel.links)
    how = settings.model_copy(update={"combine": "off"})
    stage = store.stage_with(
        _Translated, "translate", build, treebanks=treebanks, parallel=tables, settings=how
    )

    def table(source: str, contract: Contract) -> Table:
        return Table(join(stage.folder, "sources", source, contract.name), contract, stage.key)

    return Parallel(
        config.target,
        stage.table(ANNOTATED),
        {source: table(source, ANNOTATED) for source in treebanks},
        {source: Linked(table(source, ALIGNMENTS), flipped=False) for source in treebanks},
        stage.facts.tag_set if parallel is None else parallel.tag_set,
        tagger=parallel.tagger if parallel else None,
        tokeniser=parallel.tokeniser if parallel else None,
    )


def _translate(
    settings: Translate, parallel: Parallel, source: str, trees: Sentences
) -> tuple[Sentences, Links]:
    if settings.by == "word":
        places = np.arange(trees.words) - np.repeat(trees.offsets[:-1], trees.lengths)
        links = Links(trees.offsets, places.astype(np.int32), places.astype(np.int32))
        return translate_words(trees, learnt_lexicon(parallel, source, settings.pairs)), links
    batches = linked_pairs(parallel, source, "grow-diag-final-and", settings.pairs)
    table = phrase_table(phrase_pairs(*batch) for batch in batches)
    text = sample_of(parallel.target, settings.pairs * _WORDS_A_PAIR)
    return translate_phrases(
        trees, table, LanguageModel.train(text.forms, text.offsets), settings.reach
    )


def _given(files: Translation, trees: Sentences, pair: str) -> tuple[Sentences, Links]:
    rows = read_bitext({"text": files.text}, format="lines")
    text = Sentences.of([Sentence(split_tokens(row.texts[0])) for row in rows])
    links = Links.concat(list(read_links(files.links, sides=(trees, text), pairs=len(trees))))
    for file, count in ((files.text, len(text)), (files.links, len(links))):
        if count != len(trees):
            cause = f"there are {count:,} sentences here, but {len(trees):,} in the treebank"
            raise InputError(
                cause, "Give a line for each tree, as `xproj moses` writes them.", file
            )
    check_links_fit(links, trees.lengths, text.lengths, pair, files.links)
    return text, links
