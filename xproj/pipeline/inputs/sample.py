"""The gold target sentences of [sample]."""

from xproj.errors import InputError
from xproj.formats.files import same_file
from xproj.pipeline.inputs.treebanks import read_trees
from xproj.pipeline.run import Run
from xproj.trees.sentences import Sentences


def target_sample(run: Run) -> Sentences:
    config = run.config
    if not config.sample.train:
        cause = f"the recipe {config.recipe} needs gold target sentences"
        raise InputError(cause, 'Add [sample] train = "FILE.conllu".')
    for name, files in config.evaluate:
        if any(same_file(one, other) for one in files for other in config.sample.train):
            run.warn(f"[sample] is also the {name} set, so the {name} scores are too high")
    return read_trees(run, config.sample.train, config.sample.sentences).sentences
