"""Project, vote, filter, and learn from the partial trees as they are (Lacroix et al. 2016)."""

from xproj.pipeline.corpus.assembly import parallel_corpus
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.run import Run
from xproj.pipeline.stages.projected_trees import project
from xproj.pipeline.stages.selected_trees import within_budget
from xproj.pipeline.stages.target_parser import train_target
from xproj.spark.models import parser_in


def learn(run: Run) -> Outcome:
    parallel = parallel_corpus(run)
    projected = within_budget(run, project(run, parallel))
    run.done_with("project")
    return Outcome(parser_in(train_target(run, parallel, projected.treebank)), projected)
