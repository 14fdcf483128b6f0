"""Project whole trees from each source, with dummy nodes (Hwa et al. 2005; Tiedemann 2015)."""

from xproj.pipeline.corpus.assembly import parallel_corpus
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.run import Run
from xproj.pipeline.stages.selected_trees import within_budget
from xproj.pipeline.stages.target_parser import train_target
from xproj.pipeline.stages.whole_trees import project_whole
from xproj.spark.models import parser_in


def learn(run: Run) -> Outcome:
    parallel = parallel_corpus(run)
    projected = project_whole(run, parallel, run.config.correspondence, run.config.filter)
    projected = within_budget(run, projected)
    run.done_with("project")
    return Outcome(parser_in(train_target(run, parallel, projected.treebank)), projected)
