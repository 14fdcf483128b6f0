"""[evaluate]: gold trees that are only scored."""

from xproj.config.paths import Files
from xproj.config.section import Section


class Evaluate(Section):
    """Gold trees of the target language. They are only scored, never learnt from."""

    dev: Files = ()
    """Scored after each epoch, and at the end."""
    test: Files = ()
    """Scored at the end, on its own tags, without punctuation."""
