"""Faults that a corpus's first sentences show, however many empty lines come before them."""

from collections.abc import Iterable, Sequence
from itertools import combinations

import numpy as np
import pyarrow.compute as pc

from xproj.base.arrays import Bools
from xproj.base.errors import InputError
from xproj.config.bitext import Bitext
from xproj.formats.bitext.blocks import BlockSide
from xproj.tokeniser.scripts import require_spaces

_SAMPLE_ROWS = 200
_MOST_IDENTICAL = 0.9

Verdicts = dict[tuple[int, ...], InputError | None]  # for each side, and pair, that has text


def verdicts_on(bitext: Bitext, sides: Sequence[BlockSide], has_text: Bools) -> Verdicts:
    """Of one block. `has_text` has a column for each side."""
    names, verdicts = list(bitext.files), Verdicts()
    for number, side in enumerate(sides):
        if len(rows := np.flatnonzero(has_text[:, number])[:_SAMPLE_ROWS]):
            text, line = " ".join(side.texts.take(rows).to_pylist()), side.lines[rows[0]].as_py()
            verdicts[number,] = _unspaced(bitext, names[number], text, line)
    for one, other in combinations(range(len(sides)), 2):
        if (both := has_text[:, one] & has_text[:, other]).any():
            same = np.asarray(pc.equal(sides[one].texts, sides[other].texts))[both]
            is_copy = same.mean() > _MOST_IDENTICAL
            verdicts[one, other] = _copy(bitext, names[one], names[other]) if is_copy else None
    return verdicts


def check_opening(blocks: Iterable[Verdicts]) -> None:
    """Each language, and each pair of them, is judged by the first block that has its text."""
    judged = set[tuple[int, ...]]()
    for verdicts in blocks:
        for sides, fault in verdicts.items():
            if fault and sides not in judged:
                raise fault
        judged.update(verdicts)


def _unspaced(bitext: Bitext, language: str, text: str, line: int) -> InputError | None:
    cure = "Segment it into words"
    if not bitext.is_tokenized(language):
        cure += f', and set tokenized = ["{language}"] in its [[bitext]]'
    try:
        require_spaces(text, bitext.files[language][0], line, f"{cure}.")
    except InputError as fault:
        return fault
    return None


def _copy(bitext: Bitext, one: str, other: str) -> InputError:
    cause = f"the same text is given for {other} and, in {bitext.files[one][0]}, for {one}"
    return InputError(cause, "Give each language its own file.", bitext.files[other][0])
