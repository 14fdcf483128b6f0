import numpy as np
import pyarrow as pa
from hypothesis import example, given
from hypothesis import strategies as st

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables import decoded
from xproj.formats.tables.table import Table, taken, write_table


def tables(folder):
    """One that is kept in memory, as a stage's is, and the same from its files."""
    ids = np.arange(0, 15_000, 2)
    forms = [[f"w{n}"] for n in ids]
    write_table(folder, ANNOTATED, [{"sentence_id": ids, "forms": forms, "tags": forms}])
    return (Table(str(folder / ANNOTATED.name), ANNOTATED, key) for key in ("key", ""))


def test_rows_from_memory_are_those_of_the_files(tmp_path):
    kept, plain = tables(tmp_path)
    for ids in ([], [2, 4, 6], [6, 4, 4], [1, 2], [4000, 14_998], range(9000, 11_000, 2)):
        ids = np.array(ids, np.int64)
        assert kept.rows_of(ids) == plain.rows_of(ids)
        forms = kept.only("forms").rows_of(ids)["forms"].to_pylist()
        assert forms == [None if n % 2 else [f"w{n}"] for n in ids]
    assert list(kept.batches()) == list(plain.batches())
    assert list(kept.spread(100)) == list(plain.spread(100))


@given(st.lists(st.tuples(st.integers(-1, 500), st.sampled_from([1, 2, 400])), max_size=6))
@example([(-1, 400), (-1, 1), (0, 400)])
def test_runs_of_rows_and_gaps_are_taken_as_arrow_takes_them(runs):
    rows = pa.concat_tables(
        pa.table({"n": [[n] for n in range(at, at + 300)]}) for at in (0, 300, 600)
    )
    places = np.array([at + n for at, count in runs for n in range(count)], np.int64)
    assert taken(rows, places) == rows.take(pa.array(places, mask=places < 0))


def test_the_least_recently_used_column_makes_room(monkeypatch):
    monkeypatch.setattr(decoded, "_ROOM", 2000)
    reads = []

    def read(name):
        reads.append(name)
        return pa.chunked_array([np.zeros(100)])

    for name in "abacab":
        decoded.decoded(name, lambda name=name: read(name))
    assert reads == list("abcb")
