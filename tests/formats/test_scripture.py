import json
import lzma
from xml.sax.saxutils import escape

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.toy import written, zipped
from xproj import InputError
from xproj.formats.bitext import Reading, read_bitext, read_corpus
from xproj.formats.scripture.verse_lines import EBIBLE_LINES

MARK = 24_284  # how many of eBible's lines come before Mark 1:1


def each(template, verses):
    return "".join(
        template.format(n=n, text=escape(text), plain=text) for n, text in verses.items()
    )


def ebible(verses, first=MARK):
    return "".join(verses.get(line - first + 1, "") + "\n" for line in range(EBIBLE_LINES))


# Each has a heading and a note, which are no verse text.
WRITERS = {
    "usfm": lambda v: (
        "\\id MRK x\n\\mt Title\n\\ip Intro\n\\c 1\n"
        + each('\\s Head\n\\p\n\\v {n} \\w {plain}|lemma="x"\\w*\\f + \\ft Note\\f*\n', v)
    ),
    "usx": lambda v: (
        '<usx><book code="MRK">x</book><chapter number="1"/>'
        + each(
            '<para style="s1">Head</para><para style="p"><verse number="{n}"/>{text}<note>Note</note></para>',
            v,
        )
        + "</usx>"
    ),
    "usfx": lambda v: (
        '<usfx><book id="MRK"><h>x</h><c id="1"/>'
        + each('<s>Head</s><p><v id="{n}"/><w>{text}</w><f>Note</f><ve/>Stray</p>', v)
        + "</book></usfx>"
    ),
    "osis": lambda v: (
        "<osis><header><p>x</p></header>"
        + each(
            '<title>Head</title><verse osisID="Mark.1.{n}">{text}<note>Note</note></verse>Stray', v
        )
        + "</osis>"
    ),
    "osis milestones": lambda v: (
        "<!-- x --><o:osis>"
        + each(
            '<verse sID="a" osisID="Mark.1.{n}"/><title>Head</title><l>{text}</l><verse eID="a"/>Stray',
            v,
        )
        + "</o:osis>"
    ),
    "zefania": lambda v: (
        '<XMLBIBLE><BIBLEBOOK bnumber="41"><CHAPTER cnumber="1">'
        + each(
            '<CAPTION>Head</CAPTION><VERS vnumber="{n}"><STYLE>{text}</STYLE><NOTE>Note</NOTE></VERS>',
            v,
        )
        + "</CHAPTER></BIBLEBOOK></XMLBIBLE>"
    ),
    "ces": lambda v: "<cesDoc>" + each('<seg id="b.MAR.1.{n}">\n\t{text}\n</seg>', v) + "</cesDoc>",
    "ebible": ebible,
    "codes": lambda v: each("MRK 1:{n} {plain}\n", v),
    "names": lambda v: "# A comment\n" + each("Mark 1:{n}\t{plain}\n", v),
    "dotted": lambda v: each("Mark.1.{n} {plain}\n", v),
    "numbers": lambda v: each("41001{n:03}\t{plain}\n", v),
    "quoted": lambda v: each(
        '"MRK 1:{n}","{plain}"\n', {n: t.replace('"', '""') for n, t in v.items()}
    ),
    "bible": lambda v: (
        '<bible><book number="41"><chapter number="1">'
        + each('<title>Head</title><verse number="{n}">{text}<note>Note</note></verse>', v)
        + "</chapter></book></bible>"
    ),
    "sword": lambda v: each("$$$Mark 1:{n}\n{text}\n", v),
    "columns": lambda v: "book\tchapter\tverse\ttext\n" + each("Mark\t1\t{n}\t{plain}\n", v),
    "json": lambda v: json.dumps({"Mark": {"1": v}}),
    "zip": lambda v: zipped(
        {"copr.htm": "<html>", "00FRT.usfm": "\\id FRT\n", "41MRK.usfm": WRITERS["usfm"](v)}
    ),
}
ENGLISH = {1: "Snow came.", 2: "We slept & woke.", 3: "It melted.", 5: "Spring."}
SWEDISH = {1: "Snön kom.", 3: "Den smälte.", 4: "Is.", 5: "Vår."}


def read(folder, english, swedish, **reading):
    files = {"en": [written(folder / "en", english)], "sv": [written(folder / "sv", swedish)]}
    return [row.texts for row in read_corpus(files, Reading(**reading))]


def expected(english, swedish):
    return sorted((english.get(n, ""), swedish.get(n, "")) for n in english | swedish)


@pytest.mark.parametrize("form", WRITERS)
def test_each_format_joins_another_by_reference(tmp_path, form):
    rows = read(tmp_path, WRITERS[form](ENGLISH), WRITERS["osis"](SWEDISH))
    assert sorted(rows) == expected(ENGLISH, SWEDISH)


TEXT = st.text(st.sampled_from("ab,.\"'<>&öж𞤥"), max_size=8).map(lambda text: f"x{text}")
VERSES = st.dictionaries(st.integers(2, 9), TEXT).map(
    lambda verses: dict(sorted({1: "x", **verses}.items()))
)


@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.sampled_from(list(WRITERS)), st.sampled_from(list(WRITERS)), VERSES, VERSES)
def test_what_is_written_is_joined(tmp_path, one, other, english, swedish):
    assert sorted(read(tmp_path, WRITERS[one](english), WRITERS[other](swedish))) == expected(
        english, swedish
    )


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from(sorted(set(WRITERS) - {"ebible", "zip"})),
    st.integers(0, 999),
    st.text('\\<>|*"v 1-\n', max_size=3),
)
def test_damage_is_read_or_named_but_never_crashes(tmp_path, form, place, noise):
    text = WRITERS[form](ENGLISH)
    place %= len(text)
    try:
        rows = read(tmp_path, text[:place] + noise + text[place + 2 :], WRITERS["codes"](SWEDISH))
    except InputError as error:
        assert error.cure
    else:
        assert {swedish for _, swedish in rows} != {""}


@pytest.mark.parametrize(
    "merged",
    [
        "\\id MRK\n\\c 1\n\\v 1-2 A B\n\\v 3a C\n\\q\n\\v 3b c\n\\v 4-5 D E\n",
        '<osis><verse osisID="Mark.1.1 Mark.1.2">A B</verse><verse osisID="Mark.1.3">C<lb/>c</verse>'
        '<verse osisID="Mark.1.4-Mark.1.5">D E</verse></osis>',
        ebible({1: "A B", 2: "<range>", 3: "C c", 4: "D E", 5: "<range>"}),
    ],
    ids=["usfm", "osis", "ebible"],
)
def test_merged_verses_merge_the_other_side_unless_it_lacks_one(tmp_path, merged):
    other = WRITERS["codes"]({1: "a", 2: "b", 3: "c", 4: "d"})
    assert read(tmp_path, merged, other) == [("A B", "a b"), ("C c", "c"), ("D E", ""), ("", "d")]


def test_versifications_are_mapped(tmp_path):
    english, hebrew = (
        "MAL 3:18 See.\nMAL 4:1 A day comes.\n",
        "MAL 3:18 Se.\nMAL 3:19 En dag kommer.\n",
    )
    assert read(tmp_path, english, hebrew) == [("See.", "Se."), ("A day comes.", "En dag kommer.")]
    rows = read(tmp_path, "PSA 23:1 Shepherd.\n", "PSA 22:1 Herde.\n", versification={"sv": "vul"})
    assert rows == [("Shepherd.", "Herde.")]


def test_a_verse_that_one_edition_cuts_in_two_does_not_shift_the_rest(tmp_path):
    sizes = [30, 90, 20, 150, 40, 100, 25, 120, 60, 15, 140, 35]
    whole = {n: "abcdefghijkl"[n - 1] * size for n, size in enumerate(sizes, 1)}
    texts = [*list(whole.values())[:3], "d" * 70, "d" * 80, *list(whole.values())[4:]]
    rows = read(tmp_path, WRITERS["codes"](whole), WRITERS["codes"](dict(enumerate(texts, 1))))
    assert [(one, other.replace(" ", "")) for one, other in rows] == [
        (text, text) for text in whole.values()
    ]


def test_a_paratext_project_gives_its_encoding_and_versification(tmp_path):
    (project := tmp_path / "project").mkdir()
    settings = "<Encoding>1252</Encoding><Versification>4</Versification><FileNamePostPart>X.SFM</FileNamePostPart>"
    written(project / "Settings.xml", f"<ScriptureText>{settings}</ScriptureText>")
    written(project / "custom.vrs", "MRK 1:2 = MRK 1:3\n")
    written(project / "42MRKX.SFM", WRITERS["usfm"]({2: "Snön."}).encode("cp1252"))
    written(project / "backup.SFM", WRITERS["usfm"]({2: "Old."}))
    english = written(tmp_path / "en", WRITERS["codes"]({3: "Snow."}))
    (row,) = read_bitext({"en": english, "sv": project})
    assert row == (("Snow.", "Snön."), ("en", "42MRKX.SFM"), (1, 7))


def test_a_language_may_have_any_number_of_books(tmp_path):
    books = [
        written(tmp_path / b, f"\\id {b}\n" + "\\c 1\n\\v 1 Text.\n" * (b != "FRT"))
        for b in ("FRT", "LUK", "MRK")
    ]
    swedish = written(tmp_path / "sv", WRITERS["usx"]({1: "Ord."}))
    rows = read_corpus({"en": books, "sv": [swedish]}, Reading())
    assert [row.texts for row in rows] == [("Text.", ""), ("Text.", "Ord.")]


@pytest.mark.parametrize("line", ["s{n}\t{plain}\n", "tale_{n} {plain}\n"])
def test_any_ids_join_and_are_dropped(tmp_path, line):
    assert sorted(read(tmp_path, each(line, ENGLISH), each(line, SWEDISH))) == expected(
        ENGLISH, SWEDISH
    )


def test_references_are_never_paired_by_position(tmp_path):
    with pytest.raises(InputError, match="another side has ids or verse references"):
        read(tmp_path, WRITERS["codes"](ENGLISH), each("{plain}\n", SWEDISH))
    with pytest.raises(InputError, match="no id or reference of en is on another side"):
        read(tmp_path, "LUK 1:1 Snow.\n", "MRK 1:1 Snö.\n")


@pytest.mark.parametrize(
    ("one", "other", "pairs"),
    [
        ("lv.osis.xml.xz", "en-ylt.zefania.xml.xz", 7880),
        ("wo.ces.xml.xz", "en-webp.vref.txt.xz", 7880),
        ("chr.usfx.xml.xz", "en-ylt.zefania.xml.xz", 7950),
        ("fr-lsg-MRK.usx.gz", "en-web-MRK.usx.gz", 675),
        ("es-vbl-paratext", "en-web-paratext", 131),
    ],
)
def test_real_scripture(data, one, other, pairs):
    rows = [
        row.texts
        for row in read_bitext({"a": data / "scripture" / one, "b": data / "scripture" / other})
    ]
    both = [texts for texts in rows if all(texts)]
    assert len(both) >= pairs and not any(set("\\|<") & set("".join(texts)) for texts in both)
    assert sum(0.4 < len(a) / len(b) < 2.5 for a, b in both) > (
        0.8 if "chr" in one else 0.98
    ) * len(both)


def test_ebibles_order_is_that_of_its_own_list(data, tmp_path):
    references = (
        lzma.decompress((data / "scripture/vref.txt.xz").read_bytes()).decode().split("\n")[:31_170]
    )
    named = "".join(f"{each} {each}\n" for each in references)
    rows = read(
        tmp_path,
        ebible(dict(enumerate(references, 1)), 0).replace(" ", "x"),
        named,
        versification={"sv": "org"},
    )
    assert len(rows) == 31_170 and all(one == other.replace(" ", "x") for one, other in rows)
