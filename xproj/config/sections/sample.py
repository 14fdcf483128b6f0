"""[sample]: gold target sentences to learn from."""

from pydantic import PositiveInt

from xproj.config.paths import Files
from xproj.config.section import Section


class Sample(Section):
    """Gold target sentences to learn from. The default recipe reads them, and others that say
    so; see [annotating](../how-to/annotate.md)."""

    train: Files = ()
    """Target sentences in CoNLL-U or CoNLL-X. A HEAD may be `_`; for the default recipe, all
    may."""
    sentences: PositiveInt | None = None
    """Use only the first so many."""
    epochs: PositiveInt = 10
    """Passes over the sample in `fine-tune` and `cascade`."""
