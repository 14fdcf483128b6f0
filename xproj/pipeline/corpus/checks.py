"""Faults of parallel text that show before any long work: a copy, a shift, swapped sides."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from xproj.alignment.shifts import Shift, find_shift
from xproj.base.arrays import Ints
from xproj.base.errors import InputError
from xproj.base.notices import Notice
from xproj.base.progress import warn
from xproj.formats.tables.table import Table
from xproj.pipeline.corpus.text import Text, opening
from xproj.pipeline.models.files import ModelFile, tokeniser_in
from xproj.tokeniser.tokens import folded

_SAMPLE_ROWS, _MOST_IDENTICAL = 200, 0.9
STRETCH_ROWS, _MOST_SHIFTS = 20_000, 3
# How much more like a language another side must look than its own, by frequent words.
_SURELY_SWAPPED, _PERHAPS_SWAPPED, _ROWS_TO_RECOGNISE = 0.2, 0.05, 1000


class Stretch(NamedTuple):
    """What the checks need of some consecutive pairs. Ids are [side, pair], with ours first."""

    pairs: int
    opening: Ints
    shift: Shift | None
    shift_ends: Ints

    @classmethod
    def of(cls, ids: Ints, lengths: Ints) -> "Stretch":
        shift = find_shift(lengths[1], lengths[0])
        ends = ids[:, [shift.start, shift.end - 1] if shift else []]
        return cls(ids.shape[1], ids[:, :_SAMPLE_ROWS], shift, ends)


def check_pairs(ours: Text, theirs: Text, stretches: Sequence[Stretch]) -> None:
    if not any(each.pairs for each in stretches):
        return
    opening = np.concatenate([each.opening for each in stretches], axis=1)[:, :_SAMPLE_ROWS]
    one, two = (
        text.table.only("text").rows_of(ids)["text"]
        for text, ids in zip((ours, theirs), opening, strict=True)
    )
    if np.mean(np.asarray(pc.equal(one, two))) > _MOST_IDENTICAL:
        cause = (
            f"the same text is given for {ours.language} and, in {theirs.paths[0]}, "
            f"for {theirs.language}"
        )
        raise InputError(cause, "Give each language its own file.", ours.paths[0])
    shifts = [(each.shift, each.shift_ends) for each in stretches if each.shift]
    for shift, (own, other) in shifts[:_MOST_SHIFTS]:
        first, last = theirs.table.only("file", "line").rows_of(other).to_pylist()
        file = ours.table.only("file").rows_of(own)["file"][0]
        how = f"line N of the first seems to go with line N{shift.lag or 0:+} of the second"
        warning = (
            f"{first['file']} and {file} look shifted from about line {first['line']} to at "
            f"least line {last['line']}: "
            f"{how if shift.lag else 'the lengths of their lines are unrelated'}. "
            "Those pairs teach nothing; sentence-align the files again."
        )
        warn(Notice(warning, "shift"))


def check_not_swapped(text: Text, tokeniser: ModelFile, others: Iterable[Text]) -> None:
    """That no other side looks more like this one's language than it does itself."""
    if not _chunks(text.table):
        return
    familiarity, language = tokeniser_in(tokeniser).familiarity, text.language
    shares = {each.language: familiarity(_chunks(each.table)) for each in (text, *others)}
    likest = max(shares, key=shares.__getitem__)
    cause = (
        f"the sides look swapped: {language}'s commonest words make {shares[likest]:.0%} of "
        f"the text given for {likest}, but {shares[language]:.0%} of that given for {language}"
    )
    fault = InputError(
        cause, f"Exchange {language} and {likest} in that [[bitext]].", text.paths[0]
    )
    if shares[likest] - shares[language] > _SURELY_SWAPPED:
        raise fault
    if shares[likest] - shares[language] > _PERHAPS_SWAPPED:
        warn(str(fault))


@lru_cache(maxsize=128)
def _chunks(table: Table) -> Counter[str]:
    return Counter(folded(" ".join(t for t, _ in opening(table, _ROWS_TO_RECOGNISE))).split())
