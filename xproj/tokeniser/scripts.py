"""Scripts that put no spaces between words, which rules cannot tokenise."""

from os import PathLike

import regex

from xproj.base.errors import InputError
from xproj.tokeniser.roles import ZERO_WIDTH_SPACE

# UAX #14 gives these classes to letters between which a line may break with no space.
_IDEOGRAPH = r"\p{Line_Break=ID}"
_SYLLABIC = r"\p{Line_Break=SA}\p{Line_Break=CJ}\p{Line_Break=AK}\p{Line_Break=AS}"
UNSPACED_LETTER = regex.compile(
    rf"(?V1)[[{_IDEOGRAPH}{_SYLLABIC}\p{{Tibetan}}\p{{Buginese}}]&&\p{{L}}]"
)
_HAN, _LETTER = regex.compile(r"\p{Han}"), regex.compile(r"\p{L}")
_LONGEST_MEAN_WORD = 8  # letters, a Han one counting twice; segmented Thai has about 3


def may_be_unspaced(text: str) -> bool:
    return not text.isascii() and UNSPACED_LETTER.search(text) is not None


def require_spaces(
    text: str,
    file: str | PathLike[str] | None = None,
    line: int | None = None,
    cure: str = "Put spaces between its words with a segmenter for that language.",
    separators: str = ZERO_WIDTH_SPACE,
) -> None:
    """Refuse text that is mostly in such a script, unless its words are already marked."""
    if not may_be_unspaced(text):
        return
    words = len(text.translate(dict.fromkeys(map(ord, separators), " ")).split())
    letters = len(_LETTER.findall(text))
    is_unspaced = len(UNSPACED_LETTER.findall(text)) > letters / 2
    if is_unspaced and letters + len(_HAN.findall(text)) > _LONGEST_MEAN_WORD * words:
        cause = "this text is in a script without spaces between words, so must come pre-tokenised"
        raise InputError(cause, cure, file, line)
