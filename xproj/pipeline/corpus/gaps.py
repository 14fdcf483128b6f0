"""The verses or lines that one side of a corpus has and another lacks, in books that both have."""

from collections import defaultdict
from functools import partial, reduce
from itertools import starmap
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Ints
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.text import PAIRS
from xproj.formats.storage.files import join
from xproj.formats.tables.table import Table, write_part, write_table
from xproj.pipeline.corpus.pairs import have_same_ids
from xproj.pipeline.corpus.rows import line_references
from xproj.pipeline.corpus.target_corpus import TargetCorpus
from xproj.pipeline.corpus.text import Text

EMPTY_SIDE = "empty_side"

_IDS_A_TASK = 100_000


class Gaps(NamedTuple):
    rejects: Table
    lost: int  # the rows that the target lacks, or that every source does
    untranslated: Table | None  # the ids of the target's rows with no source, in any book


class _Lack(NamedTuple):
    lacking: Text
    having: Text
    ids: Ints  # of `having`


def gaps_in(corpus: TargetCorpus) -> Gaps:
    """The driver works on the ids of the unpaired rows alone, and workers fetch their text."""
    sides = [(corpus.starts[n], own.anchor, list(own.pairs.values())) for n, own in corpus.own]

    def build(folder: str) -> tuple[int, int]:
        lost, untranslated, lacks = 0, [], []
        for start, target, all_pairs in sides:
            alone, expected = list[Ints](), list[Ints]([np.zeros(0, np.int64)])
            seen = pa.array([], pa.string())
            for pairs in all_pairs:
                own, other = pairs.unpaired()
                alone.append(own)
                expected.append(_in_books_of(pairs.theirs, target, own))
                missing = _in_books_of(target, pairs.theirs, other)
                references = _references(pairs.theirs, missing)
                is_new = ~np.asarray(pc.is_in(references, seen))
                seen = pa.concat_arrays([seen, references.filter(is_new)])
                lacks.append(_Lack(pairs.theirs, target, expected[-1]))
                lacks.append(_Lack(target, pairs.theirs, missing[is_new]))
            ids = reduce(np.intersect1d, alone) if alone else np.flatnonzero(target.characters())
            lost += len(seen) + int(np.isin(ids, np.concatenate(expected)).sum())
            untranslated.append({"sentence_id": start + ids, "other_id": start + ids})
        write = partial(_write_rejects, join(folder, REJECTS.name))
        largest = max((target.table for _, target, _ in sides), key=len)
        corpus.store.workers_for(largest).map(write, list(enumerate(_by_task(lacks))))
        return lost, write_table(folder, PAIRS, untranslated)

    stage = corpus.store.stage_with(tuple[int, int], "gaps", build, pairs=sides)
    lost, untranslated = stage.facts
    return Gaps(stage.table(REJECTS), lost, stage.table(PAIRS) if untranslated else None)


def _in_books_of(other: Text, text: Text, ids: Ints) -> Ints:
    if not len(ids) or set(text.layout.books) <= set(other.layout.books):
        return ids
    books = text.table.only("book").rows_of(ids)["book"].fill_null("")
    return np.asarray(ids[pc.is_in(books, pa.array(other.layout.books)).to_numpy()])


def _references(text: Text, ids: Ints) -> pa.StringArray:
    if not text.layout.has_keys:
        return line_references(ids)
    return text.table.only("reference").rows_of(ids)["reference"].combine_chunks()


def _by_task(lacks: list[_Lack]) -> list[list[_Lack]]:
    """At least one, since an empty table has a file too."""
    tasks = defaultdict[int, list[_Lack]](list)
    for lack in (each for each in lacks if len(each.ids)):
        for ids in np.split(lack.ids, np.flatnonzero(np.diff(lack.ids // _IDS_A_TASK)) + 1):
            tasks[ids[0] // _IDS_A_TASK].append(lack._replace(ids=ids))
    return [tasks[number] for number in sorted(tasks)] or [[]]


def _write_rejects(folder: str, task: tuple[int, list[_Lack]]) -> None:
    rows = pa.concat_tables([REJECTS.schema.empty_table(), *starmap(_rejects, task[1])])
    write_part(folder, task[0], REJECTS, rows)


def _rejects(lacking: Text, having: Text, ids: Ints) -> pa.Table:
    """Each has the other side's text, and where lines are paired the empty one's place."""
    rows = having.table.only("reference", "text").rows_of(ids)
    fault = {"language": lacking.language, "reason": EMPTY_SIDE}
    columns = {name: pa.repeat(value, len(ids)) for name, value in fault.items()}
    if have_same_ids(lacking, having):
        places = lacking.table.only("file", "line").rows_of(ids)
        columns |= {"file": places["file"], "line": places["line"]}
    return REJECTS.rows(columns | {"reference": rows["reference"], "text": rows["text"]})
