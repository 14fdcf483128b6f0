"""[sample]: gold target sentences to learn from."""

from pydantic import PositiveInt

from xproj.config.paths import Files
from xproj.config.section import Section


class Sample(Section):
    """Gold target sentences to learn from. Runs with `[encoder]` read them, and the recipes that
    say so."""

    train: Files = ()
    """Target sentences with tags and trees, in CoNLL-U or CoNLL-X. A HEAD may be `_`."""
    sentences: PositiveInt | None = None
    """Use only the first so many."""
    epochs: PositiveInt = 10
    """Passes over the sample in `fine-tune` and `cascade`."""
