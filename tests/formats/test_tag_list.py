import csv

import openpyxl
import pytest

from tests.toy import written
from xproj import InputError
from xproj.formats.lexicons.tag_list import format_sheet, read_tag_list

ENTRIES = [("é", ["NOUN"]), ("bi", ["DET", "PRON"]), ("ak", []), ("Yeesu", ["PROPN"])]


@pytest.mark.parametrize(
    "content",
    [
        "é\tNOUN\nbi\tDET PRON\nak\t\nYeesu\tPROPN\n",
        "word\ttag\tnote\né\tnoun\tx\nbi\tDet, pronoun\t\nak\t?\tVERB\nYeesu\tproper noun\t\n",
        "My words\n\nWord\tPOS\né\tn.\nbi\tart./pron.\n\nak\nWord\tPOS\nYeesu\tname",
        '\ufeffword,tag\r\ne\u0301,NOUN\r\nbi,"DET, PRON"\r\nak,\r\nYeesu,PROPN\r\n,\r\n',
        "sep=;\n;word;tag\n; é ;NOUN\n;bi;DET PRON\n;ak;\n;Yeesu;PROPN\n",
        '```\né,NOUN,"a\tb"\nbi,DET PRON\nak,\nYeesu,PROPN\n```\n',
        "tag\tgloss\tword\nNOUN\tx\té\nDET PRON\t\tbi\n\twith\tak\nPROPN\t\tYeesu\n",
        "# a note\né NOUN\nbi DET, PRON\nak\nYeesu PROPN\n",
        '"é"\t"NOUN"\n"bi"\t"DET PRON"\n"ak"\t""\n"Yeesu"\t"PROPN"\n'.encode("utf-16"),
    ],
)
def test_a_list_reads_the_same_however_it_was_saved(tmp_path, content):
    assert read_tag_list(written(tmp_path / "words", content)) == ENTRIES


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Words",), ("word", "tag", "uses"), *((w, " ".join(t), 3) for w, t in ENTRIES)]:
        book.active.append(row)
    book.save(tmp_path / "words.xlsx")
    assert read_tag_list(tmp_path / "words.xlsx") == ENTRIES


def test_a_conjunction_may_be_either_kind(tmp_path):
    (entry,) = read_tag_list(written(tmp_path / "words", "te\tconj.\n"))
    assert entry.tags == ["CCONJ", "SCONJ"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a\tNOUN\nb\tVREB\n", r"line 2.*'vreb' is not a tag.*VERB\?"),
        ("word\tgloss\tpos\nxaj\tdog\tn\n", r"line 2.*seem to be in column 3"),
        ("a\tNOUN\n\tVERB\n", r"line 2.*no word"),
        ("a\nb\n", "no second column"),
        ("word\ttag\n", "no words"),
        ("\n", "empty"),
    ],
)
def test_a_fault_is_named(tmp_path, content, message):
    with pytest.raises(InputError, match=f"(?s){message}"):
        read_tag_list(written(tmp_path / "words", content))


def test_a_first_row_that_may_be_a_slip_is_not_dropped_in_silence(tmp_path, capsys):
    assert len(read_tag_list(written(tmp_path / "words", "mot\tnature\na\tNOUN\n"))) == 1
    assert "line 1: taken for a header" in capsys.readouterr().err


def test_a_sheet_has_no_formula_and_gives_its_words_back(tmp_path):
    words = ["=a", "-ra", "+b", "@c", "'n", "'-d", '"e', "f g"]
    text = format_sheet([("word", "tag"), *((word, "X", '=1+1\t"\n') for word in words)])
    rows = list(csv.reader(text.splitlines(), delimiter="\t"))
    assert len(rows) == 9 and not any(cell[0] in "=+-@" for row in rows for cell in row)
    assert [entry.word for entry in read_tag_list(written(tmp_path / "w.tsv", text))] == words
