"""One sentence of a release."""

from typing import NamedTuple

from xproj.commands.comments import Comments

BY_MODEL, CORRECTED, PARTLY = "model", "corrected", "partly corrected"


class ReleasedTree(NamedTuple):
    comments: Comments  # with `annotation`, which is one of the three above
    lines: str  # of its words and multiword tokens
    letters: str
    words: int
    confidence: float = 1
    is_named: bool = False  # a corrected tree has the `sent_id` of the one that it replaces
