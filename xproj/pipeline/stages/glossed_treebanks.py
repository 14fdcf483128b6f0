"""Source treebanks with the target's words in them, as more training data for its parser."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables import write_table
from xproj.pipeline.inputs.treebanks import read_trees
from xproj.pipeline.parallel import Parallel
from xproj.pipeline.run import Run
from xproj.pipeline.stages.lexicon import learnt_lexicon
from xproj.projection.tag_rule import convert_tags
from xproj.translation.word_by_word import translate_words
from xproj.trees.sentences import Sentences


def glossed_treebanks(run: Run, parallel: Parallel) -> list[Sentences]:
    """One for each source that has a treebank, within the budget of [consensus]."""
    config, words = run.config, run.config.consensus.translated_words
    sources = [code for code in config.sources if config.treebanks.get(code) and words]
    treebanks = [read_trees(run, config.treebanks[code], None).sentences for code in sources]

    def build(source: str, trees: Sentences, folder: str) -> None:
        glossed = translate_words(trees, learnt_lexicon(run, parallel, source))
        write_table(folder, ANNOTATED, [glossed.to_arrow()])

    glossed = []
    for source, sample in zip(sources, spread_samples(treebanks, words), strict=True):
        trees = convert_tags(sample, parallel.tag_set) if parallel.tag_set else sample
        stage = run.stage(
            f"translate-{source}",
            partial(build, source, trees),
            treebank=trees,
            parallel=(parallel.target, parallel.sources[source], parallel.links[source]),
            pairs=config.translate.pairs,
        )
        glossed.append(stage.table(ANNOTATED).sentences())
    return glossed


def spread_samples(treebanks: Sequence[Sentences], words: int) -> list[Sentences]:
    """An equal share of `words` from each, from all along it: a treebank is often sorted."""
    samples = []
    for trees in treebanks:
        count = min(len(trees), len(trees) * words // len(treebanks) // trees.words + 1)
        samples.append(trees.take(np.arange(count) * len(trees) // count))
    return samples
