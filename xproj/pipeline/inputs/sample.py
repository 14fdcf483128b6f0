"""The gold target sentences of [sample]."""

from xproj.errors import InputError
from xproj.pipeline.inputs.treebanks import read_trees
from xproj.pipeline.run import Run
from xproj.trees.sentences import Sentences


def target_sample(run: Run) -> Sentences:
    config = run.config
    if not config.sample.train:
        cause = f"the recipe {config.recipe} needs gold target sentences"
        raise InputError(cause, 'Add [sample] train = "FILE.conllu".')
    return read_trees(run, config.sample.train, config.sample.sentences).sentences
