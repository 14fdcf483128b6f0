"""Learn from complete trees, then from ever sparser ones, completed (Rasooli and Collins 2015)."""

from collections import Counter
from math import ceil

from xproj.errors import InputError
from xproj.formats.contracts.treebank import TREEBANK
from xproj.formats.tables import Table
from xproj.pipeline.inputs import parallel_corpus
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.projecting import project
from xproj.pipeline.run import Run
from xproj.pipeline.selection import best_by, complete_trees, within_budget
from xproj.pipeline.target_training import train_target
from xproj.spark.models import ModelFile


def learn(run: Run) -> Outcome:
    parallel, settings = parallel_corpus(run), run.config.density
    projected = within_budget(run, project(run, parallel))
    complete = complete_trees(run, projected.treebank)
    if not len(complete):
        cure = "Add parallel text or sources, or use lacroix2016, which learns from partial trees."
        raise InputError("no projected tree is complete, so the first round has no data", cure)
    trained = train_target(run, parallel, complete, name="train-round1")
    sizes, budget = [len(complete)], ceil(settings.share * projected.sentences)
    for number, span in enumerate(settings.spans, 2):
        completed = _completed(run, f"complete-round{number}", projected.treebank, trained, span)
        best = best_by(run, f"select-round{number}", completed, "score", budget)
        trained = train_target(run, parallel, complete, best, name=f"train-round{number}")
        sizes.append(len(complete) + len(best))
    return Outcome(trained.parser, projected, facts={"trees_by_round": sizes})


def _completed(run: Run, name: str, treebank: Table, trained: ModelFile, span: int) -> Table:
    coverage = run.config.density.min_coverage

    def build(folder: str) -> Counter[str]:
        from xproj.spark.complete import complete

        return complete(run.spark, folder, treebank, trained, coverage, span)

    stage = run.stage(name, build, treebank=treebank, parser=trained, dense=(coverage, span))
    return stage.table(TREEBANK)
