"""[tagger]: where the target's tags come from."""

from xproj.config.paths import Files
from xproj.config.section import Section


class TaggerSection(Section):
    """Where the target's tags come from."""

    train: Files = ()
    """Tagged target text. Only forms and tags are read."""
