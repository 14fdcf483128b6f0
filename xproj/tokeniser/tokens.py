"""A token of running text, which in Universal Dependencies may stand for several words."""

from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Bools, Ints

SOFT_BREAK = "\r"  # where a paragraph was wrapped
LONGEST_WRAPPED_SENTENCE = 5000  # characters; past this, a soft break ends the sentence


class Token(NamedTuple):
    """`words` is `(text,)`, except in a multiword token such as du = de le."""

    text: str
    words: tuple[str, ...]
    space_after: bool = True


class Spans(NamedTuple):
    """Where each token of a text starts and ends, in characters."""

    starts: Ints
    ends: Ints
    opens_sentence: Bools


def plain(text: str) -> str:
    """With every apostrophe the ASCII one, and each character in its place."""
    return text.replace("’", "'")


def folded(text: str) -> str:
    """As `plain`, in lower case. İ is the one letter that lower() would make two."""
    return plain(text).replace("İ", "i").lower()


def code_points(text: str) -> Ints:
    return np.frombuffer(text.encode("utf-32-le"), np.int32)
