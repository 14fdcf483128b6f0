import gzip

import pandas
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import xproj
from tests.testaments import EN, TREEBANK
from xproj.commands.apply import apply_to_files
from xproj.spark.session import sql_session

pytestmark = pytest.mark.slow

TEXTS = [f"{EN[0]}\n{EN[1]}", None, EN[2], "", EN[3]]


@pytest.fixture(scope="module")
def model(spark, tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "en.model"
    xproj.train(TREEBANK, language="en", beam=1, epochs=2).save(path)
    return path


def assert_parsed(rows, model, references):
    trees = xproj.load_model(model).parse("\n\n".join(filter(None, TEXTS)))
    rows = rows.sort_values(["sentence_id", "part"])
    assert list(rows["text"]) == EN[:4] and list(rows["part"]) == [1, 2, 1, 1]
    assert list(rows["reference"]) == [references[row] for row in (0, 0, 2, 4)]
    assert [(list(f), list(h)) for f, h in zip(rows["forms"], rows["heads"], strict=True)] == [
        (tree.forms, tree.heads) for tree in trees
    ]


def test_lines_of_several_files(model, tmp_path):
    lines = [(text or "").replace("\n", " ") + "\n" for text in TEXTS]
    (tmp_path / "a.txt").write_text("".join(lines[:3]))
    (tmp_path / "b.txt.gz").write_bytes(gzip.compress("".join(lines[3:]).encode()))
    _, counts = apply_to_files(model, [f"{tmp_path}/*.txt*"], tmp_path / "out")
    rows = pandas.read_parquet(tmp_path / "out/parsed")
    assert_parsed(rows, model, "12345")
    assert set(rows["language"]) == {"en"} and counts["sentences"] == 4


def test_a_column_of_a_table(model, tmp_path):
    rows = pa.table({"body": TEXTS, "url": list("abcde"), "size": range(5)})
    (table := tmp_path / "table").mkdir()
    pq.write_table(rows[:3], table / "1.parquet", row_group_size=2)
    pq.write_table(rows[3:], table / "2.parquet")
    (table / "_SUCCESS").touch()
    folder, _ = apply_to_files(
        model, [str(table)], tmp_path / "out", column="body", reference="url"
    )
    for column, fault in ((None, "no column `text`"), ("size", "has type int64")):
        with pytest.raises(xproj.InputError, match=fault):
            apply_to_files(model, [str(table)], tmp_path / "out", column=column)
    assert_parsed(pandas.read_parquet(folder), model, "abcde")


def test_a_runs_folder_is_refused(model, tmp_path):
    for name in (".xproj", "parser.model"):
        (tmp_path / name).write_text("kept")
    with pytest.raises(xproj.InputError, match="holds a run"):
        apply_to_files(model, [str(TREEBANK)], tmp_path)
    assert (tmp_path / "parser.model").read_text() == "kept"


def test_a_dataframe(spark, model):
    rows = list(zip(TEXTS, range(10, 15), strict=True))
    frame = sql_session(spark).createDataFrame(rows, "`the.body` string, id int")
    parsed = xproj.apply(model, frame, "the.body", reference="id", confidence=True).collect()
    assert all(len(row.confidences) == len(row.forms) for row in parsed)
    assert_parsed(
        pandas.DataFrame([row.asDict() for row in parsed]), model, [*map(str, range(10, 15))]
    )
    with pytest.raises(xproj.InputError, match="no column `text`"):
        xproj.apply(model, frame)
