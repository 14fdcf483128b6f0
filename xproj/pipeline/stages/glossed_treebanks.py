"""Source treebanks with the target's words and word order, as more training data for its parser."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pyarrow.compute as pc

from xproj.evaluation.attachment import main_labels
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.table import Table, write_table
from xproj.pipeline.inputs.treebanks import read_trees
from xproj.pipeline.parallel import Parallel
from xproj.pipeline.run import Run
from xproj.pipeline.stages.lexicon import learnt_lexicon
from xproj.projection.tag_rule import convert_tags
from xproj.translation.reordering import reordered
from xproj.translation.word_by_word import translate_words
from xproj.trees.corpus import spread_sentences
from xproj.trees.sentences import Sentences

_ORDER_SENTENCES = 20_000
_PROJECTED_TAGS_WEIGHT = 0.5  # of their arcs, whose tags are cleaner than any that the parser meets


def glossed_treebanks(
    run: Run, parallel: Parallel, projected: Table, shares: Mapping[str, float]
) -> list[Sentences]:
    """One for each source that has a treebank, within the budget of [consensus]."""
    config, settings = run.config, run.config.consensus
    sources = [
        code for code in config.sources if config.treebanks.get(code) and settings.translated_words
    ]
    weight = _PROJECTED_TAGS_WEIGHT if parallel.has_projected_tags else 1
    model_of_order = cache(lambda: spread_sentences(projected.corpus(), _ORDER_SENTENCES))

    def build(source: str, trees: Sentences, folder: str) -> None:
        glossed = translate_words(trees, learnt_lexicon(run, parallel, source, same_tags=True))
        glossed = replace(glossed, weights=glossed.weights * np.float32(weight))
        if settings.reorder:
            glossed = reordered(glossed, model_of_order(), np.random.default_rng(1))
        write_table(folder, ANNOTATED, [glossed.to_arrow()])

    def glossed(source: str) -> Sentences:
        words = settings.translated_words * shares[source] / sum(shares[code] for code in sources)
        trees = spread_sample(read_trees(run, config.treebanks[source], None).sentences, words)
        trees = convert_tags(trees, parallel.tag_set) if parallel.tag_set else trees
        labels = pc.if_else(trees.labels.is_valid(), main_labels(trees), None)
        stage = run.stage(
            f"translate-{source}",
            partial(build, source, replace(trees, labels=labels)),
            treebank=trees,
            parallel=(parallel.target, parallel.sources[source], parallel.links[source]),
            pairs=config.translate.pairs,
            order=settings.reorder and projected,
            weight=weight,
        )
        return stage.table(ANNOTATED).sentences()

    return list(run.each(glossed, sources, run.cores).values())


def spread_sample(trees: Sentences, words: float) -> Sentences:
    """From all along a treebank, which is often sorted."""
    count = min(len(trees), int(len(trees) * words / trees.words) + 1)
    return trees.take(np.arange(count) * len(trees) // count)
