"""Learn from the arcs on which the sources' vote and two first parsers come to agree.

The two learn from the best covered sentences, one reading forwards and one backwards so that they
err differently. Each then completes and corrects all the projected trees. The source treebanks,
translated, add what links seldom carry: long arcs, and words with no partner.
"""

from math import ceil

from xproj.parser.settings import ParserSettings
from xproj.pipeline.corpus.assembly import parallel_corpus
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.run import Run
from xproj.pipeline.stages.clusters import target_clusters
from xproj.pipeline.stages.glossed_treebanks import glossed_treebanks, spread_samples
from xproj.pipeline.stages.parser import Data, train
from xproj.pipeline.stages.projected_trees import ProjectedTreebank, project
from xproj.pipeline.stages.revised_trees import revised
from xproj.pipeline.stages.selected_trees import best_by, within_budget
from xproj.pipeline.stages.target_parser import train_target
from xproj.spark.models import ModelFile, parser_in
from xproj.trees.sentences import Sentences

_FIRST_SHARE = 1 / 3  # of the data, for the first parsers


def learn(run: Run) -> Outcome:
    parallel = parallel_corpus(run)
    projected = within_budget(run, project(run, parallel))
    run.done_with("project")
    glossed, trees = glossed_treebanks(run, parallel), None
    if run.config.consensus.revise:
        trees = revised(run, projected.treebank, _first_parsers(run, projected, glossed))
    trained = train_target(run, parallel, trees or projected.treebank, *glossed)
    return Outcome(parser_in(trained), projected, revised=trees)


def _first_parsers(
    run: Run, projected: ProjectedTreebank, glossed: list[Sentences]
) -> list[ModelFile]:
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
