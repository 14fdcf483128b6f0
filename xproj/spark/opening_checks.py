"""Faults that a corpus's first sentences show, however many empty lines come before them."""

from collections.abc import Sequence
from itertools import combinations, islice

from xproj.config.bitext import Bitext
from xproj.errors import InputError
from xproj.formats.bitext import Row
from xproj.tokeniser.scripts import require_spaces

_SAMPLE_ROWS = 200
_MOST_IDENTICAL = 0.9


class OpeningChecks:
    """Each language, and each pair of them, is checked in the first block that has its text."""

    def __init__(self, bitext: Bitext) -> None:
        self._bitext, self._names = bitext, list(bitext.files)
        self._sides = set(range(len(self._names)))
        self._pairs = set(combinations(sorted(self._sides), 2))

    def add(self, rows: Sequence[Row]) -> None:
        for side in sorted(self._sides):
            if found := list(islice((row for row in rows if row.texts[side]), _SAMPLE_ROWS)):
                self._sides.remove(side)
                self._check_spaces(side, found)
        for one, other in sorted(self._pairs):
            pairs = ((row.texts[one], row.texts[other]) for row in rows)
            if same := [a == b for a, b in pairs if a and b]:
                self._pairs.remove((one, other))
                if sum(same) > _MOST_IDENTICAL * len(same):
                    names = self._names[other], self._file(one), self._names[one]
                    cause = "the same text is given for {} and, in {}, for {}".format(*names)
                    raise InputError(cause, "Give each language its own file.", self._file(other))

    def _file(self, side: int) -> str:
        return self._bitext.files[self._names[side]][0]

    def _check_spaces(self, side: int, rows: Sequence[Row]) -> None:
        language, cure = self._names[side], "Segment it into words"
        if not self._bitext.is_tokenized(language):
            cure += f', and set tokenized = ["{language}"] in its [[bitext]]'
        text = " ".join(row.texts[side] for row in rows)
        require_spaces(text, self._file(side), rows[0].lines[side], f"{cure}.")
