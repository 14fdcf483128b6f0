"""The way to a parallel corpus that is tagged, parsed and aligned: from raw text, from what other
tools annotated, or from some of each."""

from dataclasses import replace

import pyarrow as pa

from xproj.base.progress import warn
from xproj.config.root import Config
from xproj.config.sections.spelling import Spelling
from xproj.config.usage import is_read
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.tokens import TOKENS
from xproj.formats.tables.table import Table
from xproj.formats.treebanks.conllu import load_conllu
from xproj.pipeline.corpus.annotated import Sides, given_links, imported_sides, tag_sets_of
from xproj.pipeline.corpus.gaps import EMPTY_SIDE, gaps_in
from xproj.pipeline.corpus.imported_sentences import imported_text
from xproj.pipeline.corpus.parallel import Parallel
from xproj.pipeline.corpus.tokens import TEXT_COLUMNS, TOO_LONG, tokenise
from xproj.pipeline.inputs.checks import checked_tag_set, require_tag_set, tag_counts
from xproj.pipeline.inputs.gold import check_gold_tags
from xproj.pipeline.inputs.monolingual import monolingual_files
from xproj.pipeline.inputs.treebanks import shared_tag_set
from xproj.pipeline.models.tagger import learnt_tagger
from xproj.pipeline.sources.prepared import Sources
from xproj.pipeline.store import Store
from xproj.pipeline.target.alignment import aligned
from xproj.pipeline.target.crf_tagger import crf_tagger
from xproj.pipeline.target.gloss_links import with_glosses
from xproj.pipeline.target.pairing import source_side, target_corpus
from xproj.pipeline.target.relatives import respelt_relatives
from xproj.pipeline.target.spelling import with_spelling
from xproj.pipeline.target.tags import tagged, tagger_from_votes
from xproj.pipeline.target.words import monolingual_tokens, target_tokeniser
from xproj.shards.tasks import Output
from xproj.shards.workers import IN_PROCESS
from xproj.trees.tags import TAG_SET_NAMES, TagSet


def parallel_corpus(config: Config, sources: Sources, store: Store) -> Parallel:
    sides = imported_sides(store, config)
    tag_set = checked_tags(config, sources, sides)
    make = _from_raw_text if config.bitext else _from_annotated
    parallel = make(config, sources, store, sides, tag_set)
    store.done_with("import", "ingest", "join", "tokenise", "parse", "align")
    if not parallel.monolingual:
        store.done_with("tag")
    return parallel


def checked_tags(config: Config, sources: Sources, sides: Sides) -> TagSet | None:
    """The target's tag set. With raw text, every treebank, model and tagged text must have it."""
    given = tag_sets_of(config, sides)
    tagged_text = [
        (file, checked_tag_set(tag_counts(load_conllu(file, trees=False)), file, gaps=True))
        for file in config.tagger.train
    ]
    if config.bitext:
        raw = [(s.file, s.tag_set) for c, s in sources.items() if c in config.sources and s.texts]
        imported = [(config.annotated[code][0], each) for code, each in given.items()]
        tag_set = shared_tag_set([*raw, *tagged_text, *imported])
    else:
        tag_set = given[config.target]
        for file, theirs in tagged_text:
            require_tag_set(theirs, tag_set, file)
        for code, theirs in given.items():
            if tag_set and theirs and theirs != tag_set:
                warn(
                    f"{code} has {TAG_SET_NAMES[theirs]} and {config.target} has "
                    f"{TAG_SET_NAMES[tag_set]}: tags are mapped from one set to the other, but "
                    f"the labels stay those of {code}"
                )
    check_gold_tags(config, tag_set)
    return tag_set


def _from_annotated(
    config: Config, sources: Sources, store: Store, sides: Sides, tag_set: TagSet | None
) -> Parallel:
    target, count = config.target, sides[config.target].facts.sentences
    words = sides[target].table(ANNOTATED)
    trees = {code: sides[code].table(ANNOTATED) for code in config.sources}
    links = {code: given_links(store, config, code, sides[code], words, count) for code in trees}
    store.done_with("import")
    text = imported_text(store, target, config.annotated[target])
    parallel = Parallel(target, words, trees, links, tag_set, text, given=words)
    if not monolingual_files(config):
        return parallel
    monolingual = monolingual_tokens(store, config, target_tokeniser(store, config, None))
    tagger = learnt_tagger(store, target, config.tagger.train) if config.tagger.train else None
    return replace(parallel, monolingual=monolingual, tagger=tagger)


def _from_raw_text(
    config: Config, sources: Sources, store: Store, sides: Sides, tag_set: TagSet | None
) -> Parallel:
    target, corpus = config.target, target_corpus(store, config, sources)
    given = sides[target].table(ANNOTATED) if target in sides else None
    raw = [code for code in config.sources if code not in sides and sources[code].texts]

    # To cut the corpus as a sample is cut would align it again for each sample, and gains nothing.
    tokeniser = target_tokeniser(store, config, corpus.text, with_sample=False)
    tables = {"text": corpus.text.only(*TEXT_COLUMNS)} | (
        {"given": given.only("forms")} if given else {}
    )
    cut = store.sharded(
        f"tokenise-{target}", tokenise, tables, language=target, tokeniser=tokeniser
    )
    tokens, gaps = cut.table(TOKENS), gaps_in(corpus)
    words = (
        _translated(store, tokens, gaps.untranslated) if gaps.untranslated and not sides else tokens
    )

    rows = sides[target].facts.sentences if given else corpus.own[0][1].anchor.layout.rows
    links = {
        c: given_links(store, config, c, sides[c], tokens, rows)
        for c in config.sources
        if c in sides
    }
    store.done_with("import")
    paired = store.each(
        lambda code: source_side(store, corpus, code, sources[code]), raw, store.cores
    )
    voters = [code for code in config.sources if code in paired or code in sides]
    trees = {c: paired[c][0] if c in paired else sides[c].table(ANNOTATED) for c in voters}
    store.done_with("tokenise", "parse")

    tagger = learnt_tagger(store, target, config.tagged_text) if config.tagged_text else None
    own_tags = tagged(store, words, target, tagger, given) if tagger else None
    if own_tags and not monolingual_files(config):
        store.done_with("tag")
    links |= store.each(
        lambda code: aligned(
            store, {code: trees[code], target: own_tags or tokens}, target, config.aligner
        ),
        raw,
        store.cores if store.workers is IN_PROCESS else len(raw),
    )
    links = with_glosses(store, config, links, trees, tokens)
    store.done_with("align")

    rejects = [
        gaps.rejects,
        *(table for code in raw for table in paired[code][1]),
        cut.table(REJECTS),
    ]
    parallel = Parallel(
        target,
        words,
        trees,
        {code: links[code] for code in trees},
        tag_set,
        corpus.text,
        given,
        own_tags,
        tagger,
        target_tokeniser(store, config, corpus.text),
        (*rejects, *(table for code in raw for table in sources[code].rejects)),
        {EMPTY_SIDE: gaps.lost, TOO_LONG: cut.facts.get(TOO_LONG, 0)},
        monolingual_tokens(store, config, tokeniser),
        has_projected_tags=tagger is None,
        relatives=respelt_relatives(store, words, sources),
    )
    if tagger:
        return parallel
    spelling = config.spelling if is_read(config, "spelling") else Spelling()
    parallel = with_spelling(store, spelling, parallel)
    if config.tagger.from_links == "crf":
        tagger = crf_tagger(store, config, parallel)
    else:
        tagger = tagger_from_votes(store, parallel)
    return replace(parallel, tagger=tagger, tagged=tagged(store, words, target, tagger, given))


def _translated(store: Store, tokens: Table, untranslated: Table) -> Table:
    def without(rows: dict[str, pa.Table]) -> Output:
        return Output({TOKENS: rows["text"].filter(rows["untranslated"]["other_id"].is_null())})

    tables = {"text": tokens, "untranslated": untranslated}
    return store.sharded("select-translated", without, tables).table(TOKENS)
