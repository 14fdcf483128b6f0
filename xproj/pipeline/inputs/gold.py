"""The gold trees of [evaluate], checked before any long work."""

from xproj.config.root import Config
from xproj.errors import InputError
from xproj.formats.conllu import load_conllu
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
    for name, sentences in gold_sets(config).items():
        file = getattr(config.evaluate, name)[0]
        require_tag_set(checked_tag_set(tag_counts(sentences), file), tag_set, file)
