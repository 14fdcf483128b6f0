import numpy as np
import pytest

from tests.runs import corpus_of, translations
from tests.toy import written
from xproj.base.errors import InputError
from xproj.config.sections.bitext import Bitext
from xproj.pipeline.corpus.gaps import gaps_in


@pytest.fixture
def read(tmp_path):
    def read(tokenized=False, **texts):
        files = {code: written(tmp_path / f"a.{code}", text) for code, text in texts.items()}
        return corpus_of(tmp_path, list(texts)[-1], {"tokenized": tokenized, **files})

    return read


def rejects(corpus, *columns):
    return [tuple(row.values()) for row in gaps_in(corpus).rejects.read(columns).to_pylist()]


def test_empty_sides_are_set_aside_and_later_pairs_do_not_shift(read):
    corpus = read(en="one\ntwo\n\n<P>\nfive\n", sv="ett\n \ntre\n<P>\nfem\n")
    assert translations(corpus, "en") == {"1": ["one"], "5": ["five"]}
    assert rejects(corpus, "language", "file", "line", "reference", "text") == [
        ("en", "a.en", 3, "3", "tre"),
        ("sv", "a.sv", 2, "2", "two"),
    ]
    gaps = gaps_in(corpus)
    assert (gaps.lost, gaps.untranslated.read()["sentence_id"].to_pylist()) == (2, [2])


def test_gaps_and_shifts_are_found_all_along_a_long_text(read, monkeypatch):
    monkeypatch.setattr("xproj.pipeline.corpus.gaps._IDS_A_TASK", 10_000)
    sizes = np.random.default_rng(0).integers(5, 60, 45_000).tolist()
    english, own = ["a" * n for n in sizes], ["b" * n for n in sizes]
    english[3], english[20_000], own[19_999], own[44_999] = "", "", "", ""
    own[41_000:42_000] = own[41_001:42_001]
    corpus = read(en="\n".join(english) + "\n\n\n", sv="\n".join(own) + "\n")
    assert corpus.pairs_with("en")[0].count == 44_996
    assert sorted(rejects(corpus, "language", "line", "text")) == [
        ("en", 4, own[3]),
        ("en", 20_001, own[20_000]),
        ("sv", 20_000, english[19_999]),
        ("sv", 45_000, english[44_999]),
    ]
    assert gaps_in(corpus).lost == 4
    ((warning, _),) = corpus.store.notices
    assert "shifted from about line 4100" in warning


def test_a_line_that_one_source_lacks_is_not_lost(read):
    corpus = read(en="one\n", de="\n", sv="ett\n")
    assert rejects(corpus, "language") == [("de",)]
    assert gaps_in(corpus)[1:] == (0, None)


def test_merged_verses_are_settled_for_each_pair(read):
    own = "MAT 1:1 a\nMAT 1:2 b\nMAT 1:3-4 c d\nMAT 1:5-6 e f\n"
    english = "MAT 1:1-2 A B\nMAT 1:3 C\nMAT 1:4 D\nMAT 1:5 E\n"
    german = "MAT 1:1 Ä\nMAT 1:2-3 B C\nMAT 1:4 D\nMAT 1:5-6 E F\n"
    alone, corpus = read(en=english, xx=own), read(en=english, de=german, xx=own)
    assert translations(corpus, "en") == {
        "MAT 1:1": ["A B"],
        "MAT 1:2": ["A B"],
        "MAT 1:3-4": ["C", "D"],
    }
    assert translations(corpus, "de") == {
        "MAT 1:1": ["Ä"],
        "MAT 1:2": ["B C"],
        "MAT 1:3-4": ["B C", "D"],
        "MAT 1:5-6": ["E F"],
    }
    assert (alone.text, alone.pairs_with("en")) == (corpus.text, corpus.pairs_with("en"))


def test_each_side_keeps_its_own_verse_numbers(read):
    corpus = read(en="MAL 3:18 See.\nMAL 3:19 A day.\n", sv="MAL 3:18 Se.\nMAL 4:1 En dag.\n")
    assert translations(corpus, "en") == {"MAL 3:18": ["See."], "MAL 4:1": ["A day."]}


def test_only_books_that_both_have_can_lack_a_verse(read):
    english, german = "MAT 1:1 A\nMAT 1:2 B\nLUK 1:1 L\n", "MAT 1:1 Ä\nMAT 1:2 Be\n"
    corpus = read(en=english, de=german, xx="GEN 1:1 g\nMAT 1:1 a\n")
    assert rejects(corpus, "language", "reference") == [("xx", "MAT 1:2")]
    assert (gaps_in(corpus).lost, len(gaps_in(corpus).untranslated)) == (1, 1)


def test_files_in_turn_may_end_in_empty_lines(tmp_path):
    for name, text in {"1.en": "a\n\n\n", "2.en": "b\n", "1.sv": "ä\n", "2.sv": "be\n"}.items():
        written(tmp_path / name, text)
    corpus = corpus_of(tmp_path, "sv", {"en": tmp_path / "*.en", "sv": tmp_path / "*.sv"})
    assert translations(corpus, "en") == {"1": ["a"], "2": ["b"]}


def test_a_shift_is_named_by_its_line(read):
    sizes = np.random.default_rng(0).integers(5, 200, 300).tolist()
    slipped = sizes[:200] + sizes[201:] + [9]
    corpus = read(en="\n".join("a" * n for n in sizes), sv="\n".join("b" * n for n in slipped))
    ((warning, kind),) = corpus.store.notices
    assert kind == "shift"
    assert "a.en and a.sv look shifted from about line 20" in warning
    assert "line N-1 of the second" in warning


def test_many_merged_verses_are_no_shift(read):
    random, english, own = np.random.default_rng(0), [], []
    for chapter in range(1, 29):
        sizes, first = random.integers(20, 200, 16), 1
        english += [f"MAT {chapter}:{n} {'a' * size}" for n, size in enumerate(sizes, 1)]
        for span in [8, 8] if 10 <= chapter < 20 else [1] * 16:
            verses = f"{first}-{first + span - 1}" if span > 1 else first
            own.append(f"MAT {chapter}:{verses} {'b' * sizes[first - 1 :][:span].sum()}")
            first += span
    assert read(en="\n".join(english), xx="\n".join(own)).store.notices == []


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ({"en": "one\ntwo\n", "sv": "one\ntwo\n"}, "same text is given for sv"),
        ({"en": "one\ntwo\n", "sv": "ett\n"}, "has 2 lines.*has 1 lines"),
        ({"en": "MAT 1:1 One.\n", "sv": "Ett.\n"}, r"a\.sv: another side has ids"),
        (
            {"en": "Fine.\n", "zh": "今天的天气很好，我们去公园。\n"},
            r'a\.zh, line 1.*tokenized = \["zh"\]',
        ),
        ({"en": "\n" * 25_000 + "We.\n", "xx": "\n" * 25_000 + "We.\n"}, "the same text"),
        (
            {"en": "\n" * 25_000 + "We.\n", "xx": "\n" * 25_000 + "เราไปเดินเล่นกันที่สวน\n"},
            "line 25001",
        ),
    ],
    ids=range(6),
)
def test_errors(read, texts, message):
    with pytest.raises(InputError, match=message):
        read(**texts)


def test_one_side_may_be_tokenised(read):
    corpus = read(["zh"], en="It is fine.\n", zh="今天 的 天气 很 好 。\n")
    english = corpus.pairs_with("en")[0].theirs.table
    assert [each.read()["tokenized"][0].as_py() for each in (english, corpus.text)] == [False, True]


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
