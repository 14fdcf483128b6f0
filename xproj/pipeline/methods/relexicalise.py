"""Relexicalise a delexicalised parser on the parallel text (McDonald, Petrov and Hall 2011)."""

from dataclasses import replace
from functools import partial

from xproj.pipeline.corpus.assembly import parallel_corpus
from xproj.pipeline.inputs.treebanks import read_trees
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.parallel import Parallel
from xproj.pipeline.run import Run
from xproj.pipeline.stages.parser import Data, train
from xproj.pipeline.stages.projected_trees import project
from xproj.pipeline.stages.selected_trees import within_budget
from xproj.pipeline.stages.target_parser import train_target
from xproj.projection.tag_rule import convert_tags
from xproj.spark.models import parser_in
from xproj.spark.relexicalise import choose_parses


def learn(run: Run) -> Outcome:
    config, parallel = run.config, parallel_corpus(run)
    treebanks = [_source_trees(run, parallel, source) for source in config.sources]
    trained = train(run, "seed", treebanks, replace(config.parser, lexical=False), dev=())
    choice = config.relexicalise.candidates, config.projection
    for number in range(1, config.relexicalise.rounds + 1):
        chooser = partial(choose_parses, trained, *choice)
        name = f"project-round{number}"
        chosen = within_budget(
            run, project(run, parallel, chooser, name, parser=trained, choice=choice)
        )
        if number == config.relexicalise.rounds:
            run.done_with("project")
        trained = train_target(run, parallel, chosen.treebank, name=f"train-round{number}")
    return Outcome(parser_in(trained), chosen)


def _source_trees(run: Run, parallel: Parallel, source: str) -> Data:
    """Its treebank, or for want of one its parsed side of the parallel text."""
    if not (files := run.config.treebanks.get(source)):
        return parallel.sources[source]
    trees = read_trees(run, files, None).sentences
    return convert_tags(trees, parallel.tag_set) if parallel.tag_set else trees
