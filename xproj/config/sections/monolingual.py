"""[monolingual]: target text with no translation."""

from pydantic import NonNegativeInt

from xproj.config.paths import Files
from xproj.config.section import Section


class Monolingual(Section):
    """Target text with no translation. It teaches the tokeniser, the clusters and the tagger, and
    the parser learns from its own parses of it."""

    text: Files = ()
    """Plain text, with a sentence or a paragraph on each line; or wrapped, between empty lines.
    Or whatever a [[bitext]] may name, such as scripture or interlinear text."""
    self_trained_words: NonNegativeInt = 200_000
    """The tagger and parser learn from about so many of its words at most."""
