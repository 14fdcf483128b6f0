"""Sides of different kinds are paired by reference, and keep it."""

import pytest

from tests.runs import corpus_of, translations
from tests.toy import written
from xproj import InputError


def paired(folder, **sides):
    files = {
        code: [str(written(folder / f"{code}{n}", each)) for n, each in enumerate(contents)]
        for code, contents in sides.items()
    }
    return translations(corpus_of(folder, "fr", files), "en")


def test_a_few_lines_cut_from_ebibles_file(tmp_path):
    found = paired(tmp_path, en=["A.\nB.\nC.\nD.\n"], fr=["a.\nb c.\n<range>\nd.\n"])
    assert found == {"1": ["A."], "2": ["B.", "C."], "4": ["D."]}
    with pytest.raises(InputError, match="it has 2 lines, and the other side at least 3"):
        paired(tmp_path, en=["A.\nB.\n"], fr=["a.\nb c.\n<range>\n"])


def test_books_cut_from_it_of_which_one_has_merged_verses(tmp_path):
    found = paired(tmp_path, en=["A.\n", "\nB.\nC.\n"], fr=["a.\n", "\nb c.\n<range>\n"])
    assert list(found.values()) == [["A."], ["B.", "C."]]


def test_a_whole_testament_of_plain_lines_goes_with_references(tmp_path):
    found = paired(
        tmp_path, en=["A.\nB.\n" + "\n" * 7954 + "Z.\n"], fr=["MAT 1:2 b.\nREV 22:21 z.\n"]
    )
    assert found == {"MAT 1:2": ["B."], "REV 22:21": ["Z."]}


def test_a_book_in_two_files_is_read_once(tmp_path):
    corpus = corpus_of(
        tmp_path,
        "fr",
        {
            "en": str(written(tmp_path / "en", "MRK 1:1 A.\n")),
            "fr": [
                str(written(tmp_path / "one", "\\id MRK\n\\c 1\n\\v 1 a.\n")),
                str(written(tmp_path / "two", "MRK 1:1 a.\n")),
            ],
        },
    )
    assert corpus.text.read()["text"].to_pylist() == ["a."]


def test_ids_that_start_again_in_each_file(tmp_path):
    found = paired(tmp_path, en=["s1\tA.\n", "s1\tB.\n"], fr=["s1\ta.\n", "s1\tb.\n"])
    assert found == {"s1": ["A."], "s1 (2)": ["B."]}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("book\tchapter\tverse\ten\tfr\nMark\t1\t2\tA.\ta.\n", {"MRK 1:2": ["A."]}),
        ("\\ref tale.1\n\\tx a.\n\\ft A.\n", {"tale.1": ["A."]}),
        ("en\tfr\nA.\t__NULL__\nB.\tb.\n#N/A\tc.\n", {"2": ["B."]}),
    ],
)
def test_one_file_for_both(tmp_path, content, expected):
    file = str(written(tmp_path / "both", content))
    assert translations(corpus_of(tmp_path, "fr", {"en": file, "fr": file}), "en") == expected
