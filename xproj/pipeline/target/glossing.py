"""Source treebanks with the target's words and word order, as more training data for its parser."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, partial

import numpy as np

from xproj.config.sections.consensus import Consensus
from xproj.evaluation.attachment import without_subtypes
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.table import Rows, Table
from xproj.pipeline.corpus.parallel import Parallel
from xproj.pipeline.corpus.samples import linked_pairs
from xproj.pipeline.sources.prepared import Sources
from xproj.pipeline.store import Store
from xproj.projection.arcs import one_to_one
from xproj.projection.tag_rule import compatible_tags, convert_tags
from xproj.translation.lexicon import Lexicon
from xproj.translation.reordering import reordered
from xproj.translation.word_by_word import translate_words
from xproj.trees.corpus import spread_sentences, spread_words
from xproj.trees.links import Links
from xproj.trees.sentences import Sentences

_ORDER_SENTENCES = 20_000
_PROJECTED_TAGS_WEIGHT = 0.5  # of their arcs, whose tags are cleaner than any that the parser meets


def glossed_treebanks(
    store: Store,
    parallel: Parallel,
    sources: Sources,
    shares: Mapping[str, float],
    projected: Table,
    settings: Consensus,
    pairs: int,
) -> list[Sentences]:
    """One for each source that has a treebank. The lexicons are learnt from so many `pairs`."""
    treebanks = {c: t for c in parallel.sources if c in sources and (t := sources[c].treebank)}
    weight = _PROJECTED_TAGS_WEIGHT if parallel.has_projected_tags else 1
    model_of_order = cache(lambda: spread_sentences(projected.corpus(), _ORDER_SENTENCES))

    def rows(code: str, words: float) -> list[Rows]:
        trees = spread_words(treebanks[code].sentences(), words)
        trees = convert_tags(trees, parallel.tag_set) if parallel.tag_set else trees
        trees = without_subtypes(trees)
        trees = translate_words(trees, learnt_lexicon(parallel, code, pairs, same_tags=True))
        trees = replace(trees, weights=trees.weights * np.float32(weight))
        if settings.reorder:
            trees = reordered(trees, model_of_order(), np.random.default_rng(1))
        return [trees.to_arrow()]

    def glossed(code: str) -> Sentences:
        words = settings.translated_words * shares[code] / sum(shares[each] for each in treebanks)
        return store.table(
            f"translate-{code}",
            ANNOTATED,
            partial(rows, code, words),
            treebank=(treebanks[code], words, parallel.tag_set, weight),
            parallel=(parallel.target, parallel.sources[code], parallel.links[code], pairs),
            order=settings.reorder and projected,
        ).sentences()

    return list(
        store.each(glossed, treebanks if settings.translated_words else (), store.cores).values()
    )


def learnt_lexicon(parallel: Parallel, source: str, pairs: int, same_tags: bool = False) -> Lexicon:
    """From the source's one-to-one links to the target; or only those between like tags."""

    def of_batch(theirs: Sentences, ours: Sentences, links: Links) -> Lexicon:
        links = one_to_one(links, theirs, ours)
        if same_tags:
            one, other = links.words(theirs.offsets, ours.offsets)
            links = links.only(
                compatible_tags("strict")[theirs.tag_codes[one], ours.tag_codes[other]]
            )
        return Lexicon.from_links(theirs, ours, links)

    batches = linked_pairs(parallel, source, "intersection", pairs)
    return Lexicon.merged(of_batch(*batch) for batch in batches)
