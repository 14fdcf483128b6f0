"""Faults of parallel text that show before any long work: a copy, a shift, swapped sides."""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

import numpy as np
import pyarrow.compute as pc

from xproj.alignment.shifts import find_shift
from xproj.base.arrays import Ints
from xproj.base.errors import InputError
from xproj.base.notices import Notice
from xproj.base.progress import warn
from xproj.formats.tables.table import Table
from xproj.pipeline.corpus.text import Text, opening
from xproj.pipeline.models.files import ModelFile, tokeniser_in
from xproj.tokeniser.tokens import folded

_SAMPLE_ROWS, _MOST_IDENTICAL = 200, 0.9
_STRETCH_ROWS, _MOST_SHIFTS = 20_000, 3
# How much more like a language another side must look than its own, by frequent words.
_SURELY_SWAPPED, _PERHAPS_SWAPPED, _ROWS_TO_RECOGNISE = 0.2, 0.05, 1000


def check_pairs(ours: Text, theirs: Text, own: Ints, other: Ints) -> None:
    """Row `own[i]` of ours is said to translate row `other[i]` of theirs."""
    one, two = (
        text.table.only("text").rows_of(ids[:_SAMPLE_ROWS])["text"]
        for text, ids in ((ours, own), (theirs, other))
    )
    if len(own) and np.mean(np.asarray(pc.equal(one, two))) > _MOST_IDENTICAL:
        cause = (
            f"the same text is given for {ours.language} and, in {theirs.paths[0]}, "
            f"for {theirs.language}"
        )
        raise InputError(cause, "Give each language its own file.", ours.paths[0])
    lengths, shifts = (theirs.characters()[other], ours.characters()[own]), 0
    for start in range(0, len(own), _STRETCH_ROWS):
        shift = find_shift(*(each[start : start + _STRETCH_ROWS] for each in lengths))
        if shift and (shifts := shifts + 1) <= _MOST_SHIFTS:
            ends = start + np.array([shift.start, shift.end - 1])
            first, last = theirs.table.only("file", "line").rows_of(other[ends]).to_pylist()
            file = ours.table.only("file").rows_of(own[ends])["file"][0]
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
