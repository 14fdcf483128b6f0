"""The verses or lines that one side of a corpus has and another lacks, in books that both have."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools, Ints
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.text import PAIRS
from xproj.formats.tables.table import SHARD_SENTENCES, Table, write_table
from xproj.pipeline.corpus.pairs import have_same_ids
from xproj.pipeline.corpus.target_corpus import TargetCorpus
from xproj.pipeline.corpus.text import Text

EMPTY_SIDE = "empty_side"


class Gaps(NamedTuple):
    rejects: Table
    lost: int  # the rows that the target lacks, or that every source does
    untranslated: Table | None  # the ids of the target's rows with no source, in any book


def gaps_in(corpus: TargetCorpus) -> Gaps:
    sides = [(corpus.starts[n], own.anchor, list(own.pairs.values())) for n, own in corpus.own]

    def build(folder: str) -> tuple[int, int]:
        lost, untranslated = 0, []

        def rejects() -> Iterator[pa.Table]:
            nonlocal lost
            for start, target, all_pairs in sides:
                alone, seen = target.characters() > 0, pa.array([], pa.string())
                expected = np.zeros_like(alone)
                for pairs in all_pairs:
                    own, other = pairs.ids()
                    lacking = _unpaired(target, own, pairs.theirs)
                    yield from _rejects(pairs.theirs, target, np.flatnonzero(lacking))
                    alone[own], expected = False, expected | lacking
                    missing = np.flatnonzero(_unpaired(pairs.theirs, other, target))
                    for rows in _rejects(target, pairs.theirs, missing):
                        yield (new := rows.filter(pc.invert(pc.is_in(rows["reference"], seen))))
                        seen = pa.concat_arrays([seen, *new["reference"].chunks])
                lost += len(seen) + int((alone & expected).sum())
                untranslated.append(start + np.flatnonzero(alone))

        write_table(folder, REJECTS, rejects())
        ids = ({"sentence_id": each, "other_id": each} for each in untranslated)
        return lost, write_table(folder, PAIRS, ids)

    stage = corpus.store.stage_with(tuple[int, int], "gaps", build, pairs=sides)
    lost, untranslated = stage.facts
    return Gaps(stage.table(REJECTS), lost, stage.table(PAIRS) if untranslated else None)


def _unpaired(text: Text, paired: Ints, other: Text) -> Bools:
    unpaired = text.characters() > 0
    unpaired[paired] = False
    if not unpaired.any() or set(text.layout.books) <= set(other.layout.books):
        return unpaired
    books = text.table.read(["book"])["book"].fill_null("")
    return np.asarray(unpaired & pc.is_in(books, pa.array(other.layout.books)).to_numpy())


def _rejects(lacking: Text, having: Text, ids: Ints) -> Iterator[pa.Table]:
    """Each has the other side's text, and where lines are paired the empty one's place."""
    for some in (ids[n : n + SHARD_SENTENCES] for n in range(0, len(ids), SHARD_SENTENCES)):
        rows = having.table.only("reference", "text").rows_of(some)
        fault = {"language": lacking.language, "reason": EMPTY_SIDE}
        columns = {name: pa.repeat(value, len(some)) for name, value in fault.items()}
        if have_same_ids(lacking, having):
            places = lacking.table.only("file", "line").rows_of(some)
            columns |= {"file": places["file"], "line": places["line"]}
        yield REJECTS.rows(columns | {"reference": rows["reference"], "text": rows["text"]})
