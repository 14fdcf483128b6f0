"""A verse or a paragraph as the sentences that it holds, which is how a parser will meet them."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from xproj.base.arrays import Bools, Ints
from xproj.trees.sentences import ROOT, UNKNOWN, Sentences

_CLOSER, _MOST_CLOSERS = r'^[”»’›)"]$', 2


def split_at_stops(rows: Sentences, stops: str) -> tuple[Sentences, Ints]:
    """The sentences, each under the id of its row; and the row of each. No arc joins two."""

    def matches(pattern: str) -> Bools:
        return np.array(pc.match_substring_regex(rows.forms, pattern))

    ends, closes = (
        matches("^[" + "".join(rf"\x{{{ord(stop):x}}}" for stop in stops) + "]+$"),
        matches(_CLOSER),
    )
    for _ in range(_MOST_CLOSERS):
        ends |= closes & np.roll(ends, 1)
    # After an abbreviation whose stop is a word of its own, the sentence goes on.
    goes_on = matches(r"^[\pN,;]") | (matches(r"^\p{Ll}") & matches(r"^\p{Lu}").any())
    offsets = np.union1d(rows.offsets, np.flatnonzero(ends & ~np.roll(ends | goes_on, -1)) + 1)
    lengths, of_row = np.diff(offsets), np.searchsorted(rows.offsets, offsets[:-1], "right") - 1
    numbers = rows.head_places - np.repeat(offsets[:-1], lengths) + 1
    inside = (numbers > ROOT) & (numbers <= np.repeat(lengths, lengths))
    heads = np.where(rows.heads <= ROOT, rows.heads, np.where(inside, numbers, UNKNOWN)).astype(
        np.int32
    )
    split = replace(rows, ids=rows.ids[of_row], offsets=offsets, heads=heads)
    return split.only_arcs(heads != UNKNOWN), of_row


def part_numbers(of_row: Ints) -> Ints:
    """Which sentence of its row each is, from 1. The rows are in order."""
    return (np.arange(len(of_row)) - np.searchsorted(of_row, of_row) + 1).astype(np.int32)
