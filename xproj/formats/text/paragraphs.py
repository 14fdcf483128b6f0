"""Running text as paragraphs, however its lines were broken."""

from collections.abc import Iterator, Sequence

from xproj.formats.text.decoding import spaced
from xproj.formats.text.opened import Opened
from xproj.tokeniser.tokens import SOFT_BREAK

_LONGEST_WRAPPED_LINE, _MOST_LINES = 130, 1000
_UNFINISHED_SHARE = 0.4  # of lines, to show that a text was wrapped


def read_paragraphs(file: Opened) -> Iterator[str]:
    """A line is a paragraph, unless the text was wrapped; then an empty line ends one.

    Each line break of the file is the end of one of these, or a `SOFT_BREAK` inside it.
    """
    is_wrapped, lines = _is_wrapped(file.sample), list[str]()
    for line in map(spaced, file.lines()):
        lines.append(line)
        if not (is_wrapped and line.strip() and len(lines) < _MOST_LINES):
            yield SOFT_BREAK.join(lines)
            lines = []
    if lines:
        yield SOFT_BREAK.join(lines)


def _is_wrapped(sample: Sequence[str]) -> bool:
    unfinished = sum(line.rstrip()[-1].isalnum() or line.rstrip()[-1] == "," for line in sample)
    has_stops_inside = sum(". " in line.rstrip() for line in sample) > 0.1 * len(sample)
    is_narrow = all(len(line) <= _LONGEST_WRAPPED_LINE for line in sample)
    return is_narrow and has_stops_inside and unfinished > _UNFINISHED_SHARE * len(sample)
