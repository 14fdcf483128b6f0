"""A letter rule, and how a config writes it."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from xproj.spelling.lexicon import EDGE, letters_of

_CARRIER = "◌"  # what a lone accent is shown on
_SHAPES = ({"", "a"}, {"#", "#a"}, {"#", "a#"}, {"#a#"})


class LetterRule(NamedTuple):
    """Where the text has `written`, the corpus may have `read`. Either may be empty."""

    written: str
    read: str

    @classmethod
    def parse(cls, text: str) -> "LetterRule":
        sides = [letters_of(side.strip().replace(_CARRIER, ""))[1:-1] for side in text.split(">")]
        if len(sides) != 2 or sides[0] == sides[1] or any(map(str.isspace, "".join(sides))):
            raise ValueError(f"{text!r} is no rule; write your letters, `>`, and the corpus's")
        if not (rule := cls(*sides)).keeps_edges:
            raise ValueError(f"{text!r} needs `{EDGE}` at the same edge of both sides")
        return rule

    def __str__(self) -> str:
        sides = (_CARRIER * _starts_with_mark(side) + side for side in self)
        return unicodedata.normalize("NFC", " > ".join(sides).strip())

    @property
    def keeps_edges(self) -> bool:
        """Whether both sides have the same edges of the word, and none inside."""
        shapes = {re.sub(f"[^{EDGE}]+", "a", side) for side in self}
        return any(shapes <= allowed for allowed in _SHAPES)


Reading = tuple[LetterRule, ...]  # a word in pieces; a letter that stays is a rule too


def spelt(reading: Iterable[LetterRule]) -> str:
    return "".join([piece.read for piece in reading])


def _starts_with_mark(letters: str) -> bool:
    return bool(letters) and unicodedata.category(letters[0]).startswith("M")
