"""The gold trees of [evaluate], checked before any long work."""

from collections.abc import Callable, Iterator
from pathlib import PurePath

from xproj.base.errors import InputError
from xproj.config.root import Config
from xproj.config.usage import guiding_sample, training_inputs
from xproj.formats.treebanks.conllu import load_conllu
from xproj.pipeline.inputs.checks import checked_tag_set, require_tag_set, tag_counts
from xproj.trees.sentences import UNKNOWN, Sentences
from xproj.trees.tags import TagSet


def gold_sets(config: Config) -> dict[str, Sentences]:
    """The `dev` and `test` sets, if given."""
    gold = {name: load_conllu(files) for name, files in config.evaluate if files}
    for name, sentences in gold.items():
        file = getattr(config.evaluate, name)[0]
        checked_tag_set(tag_counts(sentences), file)
        if (sentences.heads == UNKNOWN).all():
            raise InputError(f"the {name} set has no trees", "Fill in its HEAD column.", file)
    return gold


def check_gold_tags(config: Config, tag_set: TagSet | None) -> None:
    """Those of [evaluate], and of a sample that the run adapts to."""
    for file in guiding_sample(config):
        counts = tag_counts(load_conllu(file))
        if set(counts) != {"_"}:
            require_tag_set(checked_tag_set(counts, file, gaps=True), tag_set, file)
    for name, sentences in gold_sets(config).items():
        file = getattr(config.evaluate, name)[0]
        require_tag_set(checked_tag_set(tag_counts(sentences), file), tag_set, file)


def overlaps(config: Config, content: Callable[[str], str]) -> Iterator[str]:
    """A warning for each gold file that is also learnt from, under any name."""
    for name, files in config.evaluate:
        for file in files:
            for key, inputs in training_inputs(config).items():
                if content(file) in map(content, inputs):
                    yield (
                        f"the {name} set {PurePath(file).name} is also given as `{key}`, "
                        f"so the {name} scores are too high"
                    )
