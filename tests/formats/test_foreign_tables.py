import duckdb
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from xproj.base.errors import InputError
from xproj.formats.contracts.alignments import ALIGNMENTS
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.foreign import read_foreign

GOOD = {"sentence_id": [7], "forms": [["Hej", "!"]], "tags": [["X", "."]], "heads": [[0, None]]}


def read(path, contract=ANNOTATED, **options):
    return pa.concat_tables(read_foreign(path, contract, **options))


def test_other_tools_own_types_are_cast(tmp_path):
    frame = pd.DataFrame({**GOOD, "extra": [1.5]})
    frame.to_parquet(tmp_path / "pandas.parquet")
    duckdb.from_df(frame).write_parquet(str(tmp_path / "duckdb.parquet"))
    (tmp_path / "_SUCCESS").touch()
    rows = read(tmp_path)
    assert rows.schema == ANNOTATED.schema
    assert (
        rows.to_pylist() == pa.table({**GOOD, "labels": [None], "weights": [None]}).to_pylist() * 2
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"tags": None}, "`tags` is missing"),
        ({"forms": ["Hej !"]}, "`forms` has type string"),
        ({"heads": [["0", "1"]]}, "`heads` has type"),
        ({"heads": [[0, 1.5]]}, "`heads` does not fit"),
        ({"heads": [[0]]}, "`heads` is not as long as `forms` where sentence_id is 7"),
        ({"forms": [["Hej", None]]}, "`forms` has a null inside"),
        ({"sentence_id": [None]}, "`sentence_id` is null"),
        ({"sentence_id": [-1]}, "`sentence_id` is negative"),
    ],
)
def test_a_wrong_column_is_named(tmp_path, change, message):
    columns = {name: values for name, values in (GOOD | change).items() if values}
    pq.write_table(pa.table(columns), tmp_path / "t.parquet")
    with pytest.raises(InputError, match=f"t.parquet: column {message}"):
        read(tmp_path)


def test_half_of_the_reverse_links_is_refused(tmp_path):
    links = {name: [[0]] for name in ("forward_first", "forward_second", "reverse_first")}
    pq.write_table(pa.table({"sentence_id": [0], **links}), tmp_path / "t.parquet")
    with pytest.raises(InputError, match="`reverse_first` is not as long as `reverse_second`"):
        read(tmp_path, ALIGNMENTS)


def test_unread_columns_are_not_even_checked(tmp_path):
    pq.write_table(pa.table(GOOD | {"heads": ["nonsense"]}), tmp_path / "t.parquet")
    assert read(tmp_path, unread=["heads"])["heads"].to_pylist() == [None]


def test_a_truncated_file_and_a_newer_format_say_which(tmp_path):
    path = tmp_path / "t.parquet"
    pq.write_table(pa.table(GOOD, metadata={"xproj.format_version": "2"}), path)
    with pytest.raises(InputError, match="format version 2, newer"):
        read(path)
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(InputError, match="not a whole Parquet file"):
        read(path)
