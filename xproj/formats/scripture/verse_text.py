"""A verse's text from its pieces, with a space where only markup stood between two words."""

import re
import unicodedata
from collections.abc import Iterable

from xproj.formats.text.faults import Faults

# What a reader puts among the pieces: where a note stood, where a span opens, and where a word
# must end if it has not.
NOTE, SPAN, WORD_EDGE = "\x01", "\x02", "\x03"

_SEAM = re.compile(r"[\x01-\x03]+")
_ENDS_IN_STOP = re.compile(r"[.,;:!?…)\]|।॥،؛؟۔።][»«”“’\"']*$")
_SPACES = re.compile(r"[\t\r\n][ \t\r\n]*| [ \t\r\n]+")
# Converted files have HTML as text, often around a cross-reference; and Strong's numbers.
_LEFT_OVER = re.compile(
    r"<font[^<>]*>\s*\([^<>]*\)\s*</font>|</?(font|span|sup|br|em|[ib])\b( [^<>]*)?/?>"
    r"|<S>[GH]?\d+</S>|<W[GH]\d+>|\{\(?[GH]\d+\)?\}"
)


def without_html(text: str) -> str:
    return _LEFT_OVER.sub("", text)


def verse_text(pieces: Iterable[str], line: int, faults: Faults) -> str:
    def mended(seam: re.Match[str]) -> str:
        before = seam.string[max(seam.start() - 4, 0) : seam.start()]
        after = seam.string[seam.end() : seam.end() + 1]
        if not (before and after.isalnum()):
            return ""
        if _ENDS_IN_STOP.search(before):
            return " "
        if unicodedata.category(before[-1])[0] not in "LMN":
            return ""
        if WORD_EDGE in seam[0] or (NOTE in seam[0] and (SPAN in seam[0] or after.isupper())):
            return " "
        if NOTE in seam[0]:
            faults.add(line, "a note has no space on either side, and is taken to be inside a word")
        return ""

    text = without_html(_SEAM.sub(mended, "".join(pieces))).strip()
    return unicodedata.normalize("NFC", _SPACES.sub(" ", text))
