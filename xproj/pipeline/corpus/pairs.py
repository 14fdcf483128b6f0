"""Which rows of two languages translate each other. No third language has a say."""

from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Ints, offsets_of
from xproj.base.errors import InputError
from xproj.formats.bitext.keyed import lacks_keys, matched
from xproj.formats.bitext.lines import unequal_sides
from xproj.formats.contracts.text import PAIRS
from xproj.formats.scripture.numbering import renumbered
from xproj.formats.scripture.references import Verse
from xproj.formats.scripture.verse_lines import verses_of_lines
from xproj.formats.storage.files import join
from xproj.formats.tables.manifest import Groups
from xproj.formats.tables.table import Table, rows_at, write_table
from xproj.formats.text.units import Unit
from xproj.pipeline.corpus.checks import STRETCH_ROWS, Stretch, check_pairs
from xproj.pipeline.corpus.rows import stored_units
from xproj.pipeline.corpus.text import Text
from xproj.pipeline.store import Store
from xproj.shards.row_groups import Sharding, plan_reading, read_shard
from xproj.shards.workers import Workers

_SIDES, _STRETCHES = ("ours", "theirs"), Sharding(STRETCH_ROWS)


@dataclass(frozen=True)
class Pairs:
    """Sides with the same ids, which may be very long, have `left_over` in place of `table`."""

    ours: Text
    theirs: Text
    table: Table
    left_over: tuple[Table, ...]
    count: int

    def ids(self) -> tuple[Ints, Ints]:
        if have_same_ids(self.ours, self.theirs):
            return _by_place(self.ours, self.theirs)
        ours, theirs = self.table.read().columns
        return ours.to_numpy(), theirs.to_numpy()

    def unpaired(self) -> list[Ints]:
        """Each side's rows that have text and no partner."""
        if have_same_ids(self.ours, self.theirs):
            return [each.read()["sentence_id"].to_numpy() for each in self.left_over]
        filled = (np.flatnonzero(text.characters()) for text in (self.ours, self.theirs))
        return [own[~np.isin(own, ids)] for own, ids in zip(filled, self.ids(), strict=True)]


def paired_rows(store: Store, ours: Text, theirs: Text) -> Pairs:
    """A verse of ours gets each of theirs that overlaps it, unless one side lacks a piece."""

    def build(folder: str) -> int:
        if have_same_ids(ours, theirs):
            stretches = _write_left_over(store.workers_for(ours.table), folder, ours, theirs)
        else:
            stretches = _write_pairs(folder, ours, theirs)
        check_pairs(ours, theirs, stretches)
        return sum(each.pairs for each in stretches)

    name = f"match-{ours.language}-{theirs.language}"
    stage = store.stage_with(int, name, build, text=(ours, theirs))
    table = stage.table(PAIRS)
    left_over = (replace(table, folder=join(stage.folder, side, PAIRS.name)) for side in _SIDES)
    return Pairs(ours, theirs, table, tuple(left_over), stage.facts)


def _write_pairs(folder: str, ours: Text, theirs: Text) -> list[Stretch]:
    has_keys = ours.layout.has_keys or theirs.layout.has_keys
    ids = np.stack(_by_key(ours, theirs) if has_keys else _by_place(ours, theirs))
    write_table(folder, PAIRS, [{"sentence_id": ids[0], "other_id": ids[1]}])
    lengths = np.stack([ours.characters()[ids[0]], theirs.characters()[ids[1]]])
    for side in ids:  # merged verses are longer than each of their partners
        lengths[:, np.bincount(side)[side] > 1] = 0
    spans = (slice(n, n + STRETCH_ROWS) for n in range(0, ids.shape[1], STRETCH_ROWS))
    return [Stretch.of(ids[:, span], lengths[:, span]) for span in spans]


def _write_left_over(workers: Workers, folder: str, ours: Text, theirs: Text) -> list[Stretch]:
    _require_same_lengths(ours, theirs)
    tables = [text.table.only("characters") for text in (ours, theirs)]
    plan = plan_reading(tables, _STRETCHES)
    assert plan is not None  # a text is in the order of its ids
    found = workers.map(partial(_compared, tables), list(plan.items()))
    for side, name in enumerate(_SIDES):
        ids = np.concatenate([np.zeros(0, np.int64), *(left[side] for _, left in found)])
        write_table(join(folder, name), PAIRS, [{"sentence_id": ids, "other_id": ids}])
    return [stretch for stretch, _ in found]


def _compared(tables: list[Table], shard: tuple[int, list[Groups]]) -> tuple[Stretch, list[Ints]]:
    number, (own, other) = shard
    ids = (ours := read_shard(tables[0], own, _STRETCHES, number))["sentence_id"].to_numpy()
    theirs = rows_at(read_shard(tables[1], other, _STRETCHES, number), ids)
    lengths = np.stack([rows["characters"].fill_null(0).to_numpy() for rows in (ours, theirs)])
    both = lengths.all(axis=0)
    stretch = Stretch.of(np.stack([ids[both]] * 2), lengths[:, both])
    return stretch, [ids[(side > 0) & ~both] for side in lengths]


def have_same_ids(one: Text, other: Text) -> bool:
    """Row N goes with row N, which needs no table."""
    rows = [[size.rows for size in each.layout.sizes[:-1]] for each in (one, other)]
    return not (one.layout.has_keys or other.layout.has_keys) and rows[0] == rows[1]


def _by_key(ours: Text, theirs: Text) -> tuple[Ints, Ints]:
    same, rest = _in_like_chapters(ours, theirs)
    sides = [stored_units(text.table, ids) for text, ids in zip((ours, theirs), rest, strict=True)]
    sides = [_comparable(ours, sides[0], sides[1]), _comparable(theirs, sides[1], sides[0])]
    own, other = renumbered(sides)
    pairs = [
        (own[i].line, other[j].line)
        for one, two in matched([own, other])
        for i in one
        for j in two
        if len(one) == 1 or not set(own[i].keys).isdisjoint(other[j].keys)
    ]
    first, second = np.c_[same, np.array(pairs, np.int64).reshape(-1, 2).T]
    order = np.lexsort((second, first))
    return first[order], second[order]


def _in_like_chapters(ours: Text, theirs: Text) -> tuple[Ints, list[Ints]]:
    """Most chapters have the very same verses on both sides, and are paired without more ado.
    With their pairs come each side's other rows."""
    one, two = (
        text.table.read(["sentence_id", "keys"], pc.field("characters") > 0)
        for text in (ours, theirs)
    )
    ids = [rows["sentence_id"].to_numpy() for rows in (one, two)]
    if not (ours.layout.has_keys and theirs.layout.has_keys):
        return np.zeros((2, 0), np.int64), ids
    keys = [pc.binary_join(rows["keys"], ",").combine_chunks() for rows in (one, two)]
    chapters = [pc.list_element(pc.split_pattern(each, ":"), 0) for each in keys]
    partners = [pc.index_in(keys[0], keys[1]), pc.index_in(keys[1], keys[0])]
    back = [partners[1].take(partners[0]), partners[0].take(partners[1])]
    unlike = pa.concat_arrays(
        own.filter(np.asarray(places.fill_null(-1)) != np.arange(len(own)))
        for own, places in zip(chapters, back, strict=True)
    )
    odd = [np.asarray(pc.is_in(each, unlike)) for each in chapters]
    same = np.stack([ids[0][~odd[0]], ids[1][partners[0].filter(~odd[0]).to_numpy()]])
    return same, [own[is_odd] for own, is_odd in zip(ids, odd, strict=True)]


def _comparable(text: Text, units: list[Unit], others: list[Unit]) -> list[Unit]:
    """Plain lines go with another file's line numbers, or with verses if they are a Testament cut
    from eBible's file."""
    if text.layout.has_keys or not others:
        return units
    if all(isinstance(unit.keys[0], int) for unit in others):
        if (last := others[-1].keys[-1]) not in range(text.layout.rows + 1):
            cause = f"it has {text.layout.rows:,} lines, and the other side at least {last:,}"
            raise InputError(cause, "Cut both at the same lines.", text.paths[0])
        return units
    verses = verses_of_lines(text.layout.rows)
    if not (verses and isinstance(others[0].keys[0], Verse)):
        raise lacks_keys(text.paths[0])
    return [unit._replace(keys=(verses[unit.line],)) for unit in units if unit.line < len(verses)]


def _by_place(ours: Text, theirs: Text) -> tuple[Ints, Ints]:
    _require_same_lengths(ours, theirs)
    bounds = (pairwise(offsets_of(np.array(t.layout.sizes)[:, 0])) for t in (ours, theirs))
    files = [
        np.arange(min(end - start, other_end - other)) + np.array([[start], [other]])
        for (start, end), (other, other_end) in zip(*bounds, strict=True)
    ]
    own, other = np.concatenate(files, axis=1)
    both = (ours.characters()[own] > 0) & (theirs.characters()[other] > 0)
    return own[both], other[both]


def _require_same_lengths(ours: Text, theirs: Text) -> None:
    texts = theirs, ours
    if len(ours.paths) != len(theirs.paths):
        counts = ", ".join(f"{text.language} {len(text.paths)}" for text in texts)
        cause = f"the languages have different numbers of files: {counts}"
        raise InputError(cause, "File N of each must translate file N of the others.")
    for turn, sizes in enumerate(zip(*(text.layout.sizes for text in texts), strict=True)):
        if max(size.filled for size in sizes) > min(size.rows for size in sizes):
            raise unequal_sides(
                (text.language, text.paths[turn], text.layout.sizes[turn].rows) for text in texts
            )
