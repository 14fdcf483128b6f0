"""`xproj suggest words`: a sheet of the words whose tags would help most."""

import numpy as np
import pyarrow as pa

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.commands.finished_run import FinishedRun
from xproj.commands.given_text import GivenText
from xproj.commands.unannotated_text import read_candidates
from xproj.formats.lexicons.tag_list import format_sheet, read_tag_list
from xproj.formats.treebanks.conllu import load_conllu
from xproj.model.model import Model
from xproj.report.run_tables import RunTables
from xproj.suggestions.concordance import Concordance
from xproj.suggestions.words import link_agreement, questions
from xproj.tagger.listed import TagList, headwords
from xproj.tokeniser.batch import TokenBatch
from xproj.trees.corpus import spread_sentences
from xproj.trees.sentences import Sentences

_HEADER = ("word", "tag", "uses", "linked to", "example", "translation", "example", "translation")
_CORPUS_SENTENCES, _EXAMPLES = 20_000, 2


def suggested_words(
    run: FinishedRun,
    count: int,
    text: str | None,
    form: str = "auto",
    encoding: str | None = None,
    column: str | None = None,
) -> str:
    """Words are counted in `text`, or without one in the run's corpus."""
    model, tables = run.model(), RunTables.of(run.folder, run.metrics)
    shards = [
        shard for t in (tables.treebank, tables.dropped) for shard in t.only("forms").corpus()
    ]
    corpus = spread_sentences(shards, _CORPUS_SENTENCES)
    if text is not None:
        given = GivenText.at(text, form, model.info.get("language"), encoding, column)
        candidates = read_candidates(given, model.tokeniser_or_default())
        words = TokenBatch.of([each.tokens for each in candidates]).sentences()
    elif not (words := corpus).words:
        raise InputError("this run has no corpus", "Name some text after --from.", run.folder)
    if len(tables.sources) < len(run.metrics.get("source_tables", ())):
        say("warning: some of the run's stages are gone; run again to see their translations")
    sources = {name: source.rows_of(corpus.ids) for name, source in tables.sources.items()}
    weights = {name: each["weight"] for name, each in run.metrics.get("source_weights", {}).items()}
    agreement = link_agreement(corpus, sources, weights)
    asked = questions(model.tag(words), agreement, _settled(run, model), count)
    if len(asked) < count:
        say(f"only {len(asked):,} words are left to ask about")
    translated, own = Concordance(corpus, next(iter(sources.values()), None)), Concordance(words)
    rows = [list(_HEADER)]
    for word, headword, guess, uses in asked:
        examples = translated.examples(headword, _EXAMPLES) or own.examples(headword, _EXAMPLES)
        cells = [word, guess, str(uses), ", ".join(translated.glosses(headword))]
        cells += [cell for example in examples for cell in example]
        rows.append([*cells, *[""] * (len(_HEADER) - len(cells))])
    return format_sheet(rows)


def _settled(run: FinishedRun, model: Model) -> set[str]:
    """The words that were asked about before, answered or not, and those tagged in the sample."""
    categories = run.metrics["config"].get("wordlist", {}).get("categories")
    asked = (
        entry
        for file in run.annotated_files("wordlist.file")
        for entry in read_tag_list(file, categories)
    )
    settled = set(headwords(pa.array([entry.word for entry in asked], pa.string())).to_pylist())
    settled |= set(getattr(model.tagger, "listed", TagList()).entries)
    gold = Sentences.concat([load_conllu(file) for file in run.annotated_files("sample.train")])
    return settled | set(headwords(gold.forms.filter(np.asarray(gold.tags.is_valid()))).to_pylist())
