"""Each word of verse text comes out once, under its own reference, or the line is named."""

import random
import re
from itertools import count

import pytest

from tests.formats.sides import side
from xproj import InputError

START = "\\id MRK\n\\c 1\n\\p\n\\v 1 Snow came.\n"


def second_verse(folder, typed):
    """It is on line 5."""
    verses, warnings = side(folder / "book", f"{START}{typed}\n\\v 3 It melted.\n")
    assert (verses.pop("MRK 1:1"), verses.pop("MRK 1:3")) == ("Snow came.", "It melted.")
    return verses, warnings


@pytest.mark.parametrize(
    "typed",
    [
        "\\v 2We slept well.",
        "\\v2 We slept well.",
        "\\V 2. We slept well.",
        "\\v\xa02\xa0We slept well.",
        "\\v\n٢\nWe slept\nwell.",
        "\\v 2 We\\q1slept // well.",
        "\\v 2 \\wj We slept well.",
        "\\v 2 \\wj We\\wj*\\f + \\ft Or they.\\f*\\wj slept well.\\wj*",
        "\\v 2 \\wj We\\wj*\\x - \\xo 1:2 \\xt Luke 2\\x*\\add slept\\add* well.",
        "\\v 2 \\wj We\\wj*\\wj slept\\wj* well.",
        "\\v 2 We\\f + \\ft Or they. \\f*slept well\\f + \\fq well \\q1 soundly\\f*.",
        "\\v 2 We sle\\add pt\\add* well.",
        '\\v 2 \\w We|we\\w* \\+w slept|lemma="sleep" strong="G1"\\+w* \\rb well|uel\\rb*.',
        '\\v 2 \\zaln-s |x-a="b"\\*We\\zaln-e\\* \\qt-s |Ann\\*slept\\qt-e\\* \\ts\\*well.',
        "\\v 2 We slept well.\n\\qd For the flute.\n\\s5\n\\s1 Thaw\n\\r (Luke 2)\n\\p",
        "\\v 2 \\va 3\\va*\\vp b\\vp*We \\fig Bed|bed.png|col\\fig*slept well.\\rq Job 1\\rq*",
        "\\v 2 We slept\n\\esb\n\\ms Sleep\n\\p It is good.\n\\esbe\n\\m well.",
        "\\v 2 \\tr \\tc1 We\\tcr2 slept \\zmine well\\zmine*.",
        "\\v 2a We\n\\v 2b slept well.",
    ],
)
def test_what_can_be_read_is_read_in_silence(tmp_path, typed):
    assert second_verse(tmp_path, typed) == ({"MRK 1:2": "We slept well."}, "")


@pytest.mark.parametrize(
    "text",
    ["We slept | we woke |", "We slept|", "\\wj We slept | we woke |\\wj*", "A \\nd B|C\\nd*"],
)
def test_a_bar_is_text(tmp_path, text):
    plain = re.sub(r"\\\w+[* ]", "", text)
    assert second_verse(tmp_path, f"\\v 2 {text}") == ({"MRK 1:2": plain}, "")


@pytest.mark.parametrize(
    ("typed", "text", "line"),
    [
        ("\\v 2 We\\fm slept.", "We slept.", 5),
        ("\\v 2 We \\xt slept.", "We slept.", 5),
        ("\\v 2 We\n\\f + \\ft Or they. slept.", None, 6),
        ("\\v 2 We\\f + \\ft a\\x* slept\\f + \\ft b\\f*.", None, 5),
        ("\\v 2 We + \\ft Or they.\\f* slept.", "We + slept.", 5),
        ("\\v 2 We \\wjslept\\wj*.", "We slept.", 5),
        ("\\v 2 We \\ slept.", "We slept.", 5),
        ("\\v 2 We\\f + \\ft a\\f*slept.", "Weslept.", 5),
        ("\\v 2 We\n\\s Night\nslept.", "We", 7),
        ("\\v 2 We \\r slept.", "We", 5),
        ("\\v 2a cat slept.", "cat slept.", 5),
        ("\\v We slept.", None, 5),
        ("\\v 25000 slept.", None, 5),
    ],
)
def test_what_is_in_doubt_has_its_line_named(tmp_path, typed, text, line):
    verses, warnings = second_verse(tmp_path, typed)
    assert verses == ({"MRK 1:2": text} if text else {}) and f"book, line {line}: " in warnings


@pytest.mark.parametrize(
    ("rest", "kept", "line"),
    [
        ("\\v 2 b\n\\v 1 c\n\\v 2 d\n\\v 3 e\n\\c 3\n\\v 1 f", "1:1 1:2 3:1", 6),
        ("\\v 2 b\n\\c 1\n\\v 1 c\n\\v 2 d\n\\v 3 e", "1:1 1:2", 7),
        ("\\c 2\n\\v 1 b\n\\c 1\n\\v 1 c\n\\v 2 d", "1:1 2:1", 8),
        ("\\v 2 b\n\\v 2 c\n\\v 4 d", "1:1 1:4", 6),
        ("\\v 1 Snow came.\n\\v 2 b", "1:1 1:2", 5),
        ("\\v 20 b\n\\v 3 c", "1:1 1:20 1:3", 5),
        ("\\v 2 b /v 3 c\n\\v 4 d", "1:1 1:2 1:4", 5),
        ("\\v 2 b.\n3 c.", "1:1 1:2", 5),
        ("\\c 2\n\\s Head\nb\n\\v 2 c", "1:1 2:2", 7),
        ("\\c 2\n\\p b\n\\v 2 c", "1:1 2:2", 6),
        ("\\c\n\\v 1 b\n\\c 3\n\\v 1 c", "1:1 3:1", 5),
        ("\\c 22\n\\v 1 b", "1:1 22:1", 6),
        ("\\c 12\n\\v 1 b\n\\c 3\n\\v 1 c", "1:1 12:1 3:1", 6),
    ],
)
def test_verses_whose_numbers_are_wrong_are_never_joined_to_others(tmp_path, rest, kept, line):
    verses, warnings = side(tmp_path / "book", START + rest)
    assert [name.removeprefix("MRK ") for name in verses] == kept.split()
    assert verses["MRK 1:1"] == "Snow came." and re.search(rf"line {line}\b", warnings)


def test_a_verse_needs_a_book(tmp_path):
    with pytest.raises(InputError, match="line 2: this verse is in no book"):
        side(tmp_path / "book", "\\c 1\n\\v 1 Snow came.\n")


def test_every_line_is_named_however_many_there_are(tmp_path):
    _, warnings = side(tmp_path / "b", START + "".join(f"\\v {n} a\\fm b\n" for n in range(2, 40)))
    assert warnings.count("\n") == 10 and warnings.endswith(", ".join(map(str, range(15, 43))))


def typed_book(rng):
    """Its lines, and each word's verse. No word comes twice."""
    lines, homes, numbers = ["\\id MRK", "\\mt Title"], {}, count()
    spans = ("{}", "{}", "{} |", "\\wj {}\\wj*", '\\w {}|lemma="note"\\w*', "\n\\q1 {}")
    spans += ("{}\\f + \\ft note\\f*", "\\x - \\xt note\\x*{}", "{}\\fm note\\fm*")
    for chapter in (1, 2, 3):
        lines += [f"\\c {chapter}", "\\p"]
        for verse in range(1, rng.randint(4, 7)):
            own = ["W" + str(next(numbers)).translate(LETTERS) + "W" for _ in range(3)]
            homes |= dict.fromkeys(own, f"MRK {chapter}:{verse}")
            lines += ["\\s note", "\\p"] * (rng.random() < 0.2)
            lines += f"\\v {verse} {' '.join(rng.choice(spans).format(w) for w in own)}".split("\n")
    return lines, homes


LETTERS = str.maketrans("0123456789", "ghijklmnop")
SLIPS = (
    (r"\\\w+\*", ""),  # a marker left open
    (r"\\\w+\*", r"\\it*"),
    (r"(\\\w+) ", r"\1"),  # a space missing
    (r"(\\v \d) ", r"\1"),
    (r"\\c [23]", ""),
    (r"\\p", ""),
    (r"\\v (?=[12])", ""),
    (r"\\v", "v"),
    (r"(\\v) \d", r"\1"),
    (r"(\\v) [2-9]", r"\1 1"),
    (r"W ", "W | "),
    (r"W ", r"W \\f + "),
    (r"W ", r"W \\rq "),
    (r"W ", r"W \\ "),
)


def test_a_slip_loses_or_moves_no_word_in_silence(tmp_path):
    for seed in range(600):
        lines, homes = typed_book(rng := random.Random(seed))
        pattern, slip = SLIPS[seed % len(SLIPS)]
        place = rng.choice([n for n, line in enumerate(lines) if re.search(pattern, line)])
        if is_damaged := seed >= len(SLIPS):
            lines[place] = re.sub(pattern, slip, lines[place], count=1)
        verses, warnings = side(tmp_path / "book", "\n".join(lines))
        found = [(w, name) for name, text in verses.items() for w in re.findall("W[g-p]+W", text)]
        if not is_damaged:
            assert not warnings and not any("note" in text for text in verses.values())
        named = [int(line) - 1 for line in re.findall(r"line (\d+)", warnings)]
        assert found == list(homes.items()) or any(abs(n - place) <= 4 for n in named), seed
        assert len(dict(found)) == len(found)


def test_a_verse_of_many_lines(tmp_path):
    verses, _ = side(tmp_path / "book", START + "\\v 2 " + "\\q1 la \\wj la\\wj*\n" * 80_000)
    assert len(verses["MRK 1:2"].split()) == 160_000


@pytest.mark.slow
def test_real_testaments_written_as_usfm_come_back(data, tmp_path):
    for path in sorted((data / "ebible").glob("*.xz"))[::16]:
        verses = {name: text for name, text in side(path)[0].items() if ":" in name}
        expected, lines, last = {}, [], (None, None)
        for name, text in verses.items():
            book, chapter, numbers = re.match(r"(\w+) (\d+):([\d-]+)", name).groups()
            lines += [f"\\id {book}"] * (book != last[0])
            lines += [f"\\c {chapter}\n\\p"] * ((book, chapter) != last)
            lines.append(f"\\v {numbers} {text}")
            expected[f"{book} {chapter}:{numbers}"], last = text.split(), (book, chapter)
        found, _ = side(tmp_path / "usfm", "\n".join(lines))
        assert {name: text.split() for name, text in found.items()} == expected, path.name
