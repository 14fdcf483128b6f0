"""Learn from the arcs on which the sources' vote and two first parsers come to agree.

The two learn from the best covered sentences, one reading forwards and one backwards so that they
err differently. Each then completes and corrects all the projected trees. The source treebanks,
translated, add what links seldom carry: long arcs, and words with no partner.
"""

from collections import Counter
from math import ceil

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables import Table
from xproj.parser.settings import ParserSettings
from xproj.pipeline.glossing import glossed_treebanks, spread_samples
from xproj.pipeline.inputs import parallel_corpus
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.projecting import Projected, project
from xproj.pipeline.run import Run
from xproj.pipeline.selection import best_by, within_budget
from xproj.pipeline.target_training import target_clusters, train_target
from xproj.pipeline.training import Data, train
from xproj.spark.models import ModelFile
from xproj.spark.revise import revise
from xproj.trees.sentences import Sentences

_FIRST_SHARE = 1 / 3  # of the data, for the first parsers


def learn(run: Run) -> Outcome:
    parallel = parallel_corpus(run)
    projected = within_budget(run, project(run, parallel))
    glossed, trees = glossed_treebanks(run, parallel), projected.treebank
    if run.config.consensus.revise:
        trees = _revised(run, trees, _first_parsers(run, projected, glossed))
    return Outcome(train_target(run, parallel, trees, *glossed).parser, projected)


def _first_parsers(run: Run, projected: Projected, glossed: list[Sentences]) -> list[ModelFile]:
    sentences = ceil(_FIRST_SHARE * projected.kept)
    best = best_by(run, "select-first", projected.treebank, "coverage", sentences)
    words = ceil(_FIRST_SHARE * run.config.consensus.translated_words)
    data: list[Data] = [best, *spread_samples(glossed, words)]
    # Not [parser] itself, whose transition system may be one that cannot follow partial trees.
    final = run.config.parser
    quick = ParserSettings(
        beam=4, epochs=2, seed=final.seed, threads=final.threads, features=final.features
    )
    clusters = target_clusters(run, projected.parallel.target)
    return [
        train(run, f"reviser-{name}", data, quick, clusters=clusters, dev=(), backwards=backwards)
        for name, backwards in (("forwards", False), ("backwards", True))
    ]


def _revised(run: Run, treebank: Table, parsers: list[ModelFile]) -> Table:
    pull = run.config.consensus.pull

    def build(folder: str) -> Counter[str]:
        forwards, backwards = parsers
        return revise(run.spark, folder, treebank, forwards, backwards, pull)

    return run.stage("revise", build, treebank=treebank, parsers=parsers, pull=pull).table(
        ANNOTATED
    )
