import numpy as np
import pytest

from xproj.base.errors import InputError
from xproj.config.bitext import Bitext
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.sentences import SENTENCES
from xproj.formats.tables.table import Table
from xproj.spark.ingest import ingest


@pytest.fixture
def read(tmp_path):
    def read(tokenized=False, **texts):
        for language, text in texts.items():
            (tmp_path / f"a.{language}").write_text(text)
        files = {language: tmp_path / f"a.{language}" for language in texts}
        facts = ingest(str(tmp_path), Bitext(tokenized=tokenized, **files))
        tables = (Table(str(tmp_path / each.name), each) for each in (SENTENCES, REJECTS))
        return facts, *(table.read().to_pylist() for table in tables)

    return read


def test_empty_sides_are_set_aside_and_later_pairs_do_not_shift(read):
    facts, rows, rejects = read(en="one\ntwo\n\n<P>\nfive\n", sv="ett\n \n\n<P>\nfem\n")
    assert [(row["sentence_id"], row["texts"], row["lines"]) for row in rows] == [
        (0, ["one", "ett"], [1, 1]),
        (3, ["five", "fem"], [5, 5]),
    ]
    assert [(row["reason"], row["file"], row["line"], row["text"]) for row in rejects] == [
        ("empty_side", "a.sv", 2, "two"),
        ("empty_side", "a.en", 3, ""),
        ("empty_side", "a.sv", 3, ""),
    ]
    assert facts.set_aside == {"en": 2, "sv": 2}


def test_two_sides_of_three_are_kept(read):
    facts, rows, _ = read(en="one\n", de="\n", sv="ett\n")
    assert rows[0]["languages"] == ["en", "sv"]
    assert facts.set_aside == {"en": 0, "de": 1, "sv": 0}


def test_a_shift_is_named_by_its_line(read):
    sizes = np.random.default_rng(0).integers(5, 200, 300).tolist()
    slipped = sizes[:200] + sizes[201:] + [9]
    facts, _, _ = read(en="\n".join("a" * n for n in sizes), sv="\n".join("b" * n for n in slipped))
    ((warning, kind),) = facts.notices
    assert kind == "shift"
    assert "a.en and a.sv look shifted from about line 20" in warning
    assert "line N-1 of the second" in warning


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ({"en": "one\ntwo\n", "sv": "one\ntwo\n"}, "same text is given for sv"),
        ({"en": "", "sv": ""}, "no line has text"),
        ({"en": "one\n\n", "sv": "\ntvå\n"}, "no line has text"),
        ({"en": "one\ntwo\n", "sv": "ett\n"}, "has 2 lines.*has 1 lines"),
        (
            {"en": "Fine.\n", "zh": "今天的天气很好，我们去公园。\n"},
            r'a\.zh, line 1.*tokenized = \["zh"\]',
        ),
    ],
)
def test_errors(read, texts, message):
    with pytest.raises(InputError, match=message):
        read(**texts)


def test_one_side_may_be_tokenised(read):
    _, rows, _ = read(["zh"], en="It is fine.\n", zh="今天 的 天气 很 好 。\n")
    assert rows[0]["tokenized"] == [False, True]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"en": __file__}, "two or more languages"),
        ({"en": __file__, "sv": __file__, "tokenised": True}, "did you mean `tokenized`"),
        ({"en": __file__, "sv": __file__, "tokenized": ["de"]}, "names de"),
    ],
)
def test_faulty_sections(keys, message):
    with pytest.raises(ValueError, match=message):
        Bitext(**keys)


@pytest.mark.parametrize(
    ("other", "message"), [("เราไปเดินเล่นกันที่สวน", "without spaces"), ("We walked.", "the same text")]
)
def test_the_first_text_is_checked_however_many_empty_lines_come_before(tmp_path, other, message):
    for name, line in (("en", "We walked."), ("xx", other)):
        (tmp_path / name).write_text("\n" * 25_000 + f"{line}\n")
    with pytest.raises(InputError, match=message):
        ingest(str(tmp_path / "out"), Bitext(en=tmp_path / "en", xx=tmp_path / "xx"))
