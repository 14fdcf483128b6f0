"""Learn from complete trees, then from ever sparser ones, completed (Rasooli and Collins 2015)."""

from math import ceil

from xproj.base.errors import InputError
from xproj.pipeline.corpus.assembly import parallel_corpus
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.run import Run
from xproj.pipeline.stages.completed_trees import completed_trees
from xproj.pipeline.stages.projected_trees import project
from xproj.pipeline.stages.selected_trees import best_by, complete_trees, within_budget
from xproj.pipeline.stages.target_parser import train_target
from xproj.spark.models import parser_in


def learn(run: Run) -> Outcome:
    parallel, settings = parallel_corpus(run), run.config.density
    projected = within_budget(run, project(run, parallel))
    run.done_with("project")
    complete = complete_trees(run, projected.treebank)
    if not len(complete):
        cure = "Add parallel text or sources, or use lacroix2016, which learns from partial trees."
        raise InputError("no projected tree is complete, so the first round has no data", cure)
    trained = train_target(run, parallel, complete, name="train-round1")
    sizes, budget = [len(complete)], ceil(settings.share * projected.sentences)
    for number, span in enumerate(settings.spans, 2):
        completed = completed_trees(
            run, f"complete-round{number}", projected.treebank, trained, span
        )
        best = best_by(run, f"select-round{number}", completed, "score", budget)
        trained = train_target(run, parallel, complete, best, name=f"train-round{number}")
        sizes.append(len(complete) + len(best))
    return Outcome(parser_in(trained), projected, facts={"trees_by_round": sizes})
