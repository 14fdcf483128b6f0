"""[tagger]: where the target's tags come from."""

from typing import Literal

from xproj.config.paths import Files
from xproj.config.section import Section


class TaggerSection(Section):
    """Where the target's tags come from."""

    train: Files = ()
    """Tagged target text. Only forms and tags are read."""
    from_links: Literal["crf", "perceptron"] = "perceptron"
    """With no tagged text: a CRF on all the links' weighted evidence, or a perceptron on the
    sources' majority, as in Täckström et al. (2013)."""
