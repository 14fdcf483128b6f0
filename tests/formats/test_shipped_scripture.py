"""Scripture in tables, in bundles, from SWORD, and under other names for its books."""

import json

import openpyxl
import pytest

from tests.formats.sides import side
from tests.toy import written, zipped
from xproj.formats.bitext import read_bitext
from xproj.formats.scripture.versification import standard

A, B = "Snow came, at last.", "It melted."
VERSES = {"1CO 2:1": A, "1CO 2:3": B}
USFM = f"\\id 1CO\n\\c 2\n\\v 1 {A}\n\\v 3 {B}\n"
USX = (
    '<usx><book code="1CO"/><chapter number="2"/>'
    f'<para style="p"><verse number="1"/>{A}<verse number="3"/>{B}</para></usx>'
)


def lines(template, header=""):
    return header + "".join(template.format(n=n, text=t) + "\n" for n, t in ((1, A), (3, B)))


RECORDS = [{"verse": 1, "text": A}, {"verse": 3, "text": B}]
FILES = {
    "a.csv": lines('1 Corinthians,2,{n},"{text}"', "Book,Chapter,Verse,Text\n"),
    "unquoted.csv": lines("1Cor,2,{n},{text}", "book,chapter,verse,text\n"),
    "b.txt": lines("4600200{n};46;2;{n};{text}", "id;b;c;v;t\n"),
    "c.tsv": lines("{text}\t{n}.0\t2.0\t1CO", "KJV\tVerse Number\tChapter\tBook Name\n"),
    "french.tsv": lines("46\t2\t{n}\t{text}", "Livre\tChapitre\tVerset\tTexte\n"),
    "languages.tsv": lines("1CO\t2\t{n}\tOther words.\t{text}", "book\tchapter\tverse\ten\tsv\n"),
    "merged cells.csv": f'Book,Chapter,Verse,Text\n1CO,2,1,"{A}"\n,,3,{B}\n',
    "no header.csv": lines('"I Corinthians",2,{n},"{text}"'),
    "numbers": lines("46\t2\t{n}\t{text}"),
    "unbound": lines("46N\t2\t{n}\t\t10\t{text}", "#columns\n"),
    "bars": lines("1Co|2|{n}|{text}"),
    "ordinal": lines("First Corinthians 2:{n} {text}"),
    "tight": lines("1.Cor.2:{n}{text}"),
    "diatheke": lines("I Corinthians 2:{n}: {text}") + "(Module)\n",
    "headings": f"Winter\n  Mark 2:1: Snow came,\nat last.\n\nThaw\n  Mark 2:3: {B}".replace(
        "Mark", "I Corinthians"
    ),
    "osis": lines('<title>Winter</title> <l sID="a"/>I Corinthians 2:{n}: <w a="b">{text}</w>'),
    "imp": lines("$$$I Corinthians 2:{n}\n{text}", "$$$[ Module ]\n$$$I Corinthians 2:0\nIntro\n"),
    "lines.json": lines('{{"book_name": "1CO", "chapter": 2, "verse": {n}, "text": "{text}"}}'),
    "nested.json": json.dumps(
        {
            "name": "A Bible",
            "books": [{"name": "I Corinthians", "chapters": [{"chapter": 2, "verses": RECORDS}]}],
        },
        indent=1,
    ),
    "flat.json": json.dumps({"verses": [{"book": 46, "chapter": 2} | each for each in RECORDS]}),
    "by name.json": json.dumps({"1 Corinthians": {"2": {"1": A, "3": B}}}),
    "by reference.json": json.dumps(VERSES),
    "by place.json": json.dumps([{"abbrev": "1co", "chapters": [[], [A, "", B]]}]),
    "beblia": '<bible><testament name="New"><book number="46"><chapter number="2">'
    + lines('<verse number="{n}">{text}</verse>')
    + "</chapter></book></testament></bible>",
    "vpl": "<verseFile>" + lines('<v b="1CO" c="2" v="{n}">{text}</v>') + "</verseFile>",
    "one book": '<Book id="1Cor"><Chapter id="1Cor.2">'
    + lines('<Verse id="1Cor.2.{n}">{text}</Verse>')
    + "</Chapter></Book>",
    "under a title": f"First draft\n{USFM}",
    "strong": lines("1CO 2:{n}\t<i>{text}</i><S>123</S>"),
    "from toolbox": "\\_sh v3.0\n\\id 1CO\n\\c 2\n" + lines("\\v {n}\n\\vt {text}"),
    "opensong": '<bible><b n="1 Corinthians"><c n="2">'
    + lines('<v n="{n}"><b>{text}</b><note>Note</note></v>')
    + "</c></b></bible>",
}


@pytest.mark.parametrize("name", FILES)
def test_each_layout_gives_the_references(tmp_path, name):
    verses, warnings = side(tmp_path / name, FILES[name])
    assert ({name: text for name, text in verses.items() if text}, warnings) == (VERSES, "")


@pytest.mark.parametrize(
    "content",
    [
        f"1CO 2:1 {A}\n1CO 2:3 {B}\n1CO 2:1 Lost.\n",
        f"book\tchapter\tverse\ttext\n1CO\t2\t1\t{A}\n1CO\t2\t04-May\tLost.\n1CO\t2\t3\t{B}\n",
        f'book,chapter,verse,text,by\n1CO,2,1,"{A}",me\n1CO,2,2,Lost, all.,me\n1CO,2,3,{B},me\n',
        "<osis>"
        + lines('<verse osisID="1Cor.2.{n}">{text}</verse>')
        + '<verse osisID="1Cor.2.1">Lost.</verse></osis>',
        USX.replace("</usx>", '\n\n<verse eid="1CO 2:3"/>Lost.</usx>'),
    ],
    ids=["twice", "date", "comma", "twice in OSIS", "in no verse"],
)
def test_text_whose_verse_is_in_doubt_is_left_out_and_its_line_named(tmp_path, content):
    verses, warnings = side(tmp_path / "a", content)
    assert {name: text for name, text in verses.items() if text} == VERSES
    assert "line 3:" in warnings


def test_a_sheet_for_each_book(tmp_path):
    book = openpyxl.Workbook()
    for name in ("Mark", "Luke"):
        sheet = book.create_sheet(name)
        sheet.append(["Chapter", "Verse", "Text"])
        sheet.append([1, 2, f"Of {name}."])
    book.save(tmp_path / "a.xlsx")
    assert side(tmp_path / "a.xlsx") == ({"MRK 1:2": "Of Mark.", "LUK 1:2": "Of Luke."}, "")


def test_a_reference_that_cannot_be_read_is_not_joined_to_the_verse_before(tmp_path):
    content = "".join(f"MRK 1:{n} A.\n" for n in range(1, 5)) + "MRK 1:45-2:1 B.\n"
    verses, warnings = side(tmp_path / "a", content)
    assert verses["MRK 1:4"] == "A." and "line 5" in warnings


@pytest.mark.parametrize("names", [("Markus", "Lukas", "Judas"), ("2", "3", "26")])
def test_whole_books_are_told_by_their_chapters(tmp_path, names):
    rows = [
        f"{name}\t{chapter}\t{verse}\t{book}\n"
        for name, book in zip(
            (*names[:2], "3 John", names[2]), ("MRK", "LUK", "3JN", "JUD"), strict=True
        )
        for (own, chapter), size in standard("eng").sizes.items()
        if own == book
        for verse in range(1, size + 1)
    ]
    verses, _ = side(tmp_path / "a", "book\tchapter\tverse\ttext\n" + "".join(rows))
    assert len(verses) == len(rows) and all(name[:3] == text for name, text in verses.items())


BUNDLES = {
    "burrito": {"metadata.json": "{}", "ingredients/1CO.usfm": USFM},
    "dbl": {
        "source/usfm/1CO.sfm": USFM,
        "release/USX_1/1CO.usx": USX,
        "release/USX_2/1CO.usx": USX,
    },
    "from a mac": {"a/1CO.SFM": USFM, "__MACOSX/a/._1CO.SFM": "\0", "a/.hg/1CO.SFM": "\\v 1 x"},
    "by chapter": {"1CO/01.usfm": "\\id 1CO\n\\c 1\n", "1CO/02.usfm": USFM},
}


@pytest.mark.parametrize("name", BUNDLES)
def test_a_bundle_gives_each_verse_once(tmp_path, name):
    for member, content in BUNDLES[name].items():
        (file := tmp_path / "folder" / member).parent.mkdir(parents=True, exist_ok=True)
        written(file, content)
    assert side(tmp_path / "folder") == side(tmp_path / "z", zipped(BUNDLES[name])) == (VERSES, "")


def test_two_versions_of_a_book_are_named(tmp_path):
    content = zipped({"draft/1CO.sfm": USFM.replace("Snow", "Hail"), "release/1CO.usx": USX})
    verses, warnings = side(tmp_path / "z", content)
    assert verses == VERSES and "draft/1CO.sfm, line 3: " in warnings and "1CO.usx has" in warnings


@pytest.mark.parametrize(
    "table",
    [
        {"release/versification.vrs": "1CO 2:3 = 1CO 2:2\n"},
        {"ingredients/versification.json": '{"mappedVerses": {"1CO 2:3": "1CO 2:2"}}'},
    ],
)
def test_a_bundles_own_versification(tmp_path, table):
    files = {"en": zipped({"a/1CO.usx": USX} | table), "sv": "1CO 2:2 Den smälte.\n"}
    rows = read_bitext({name: written(tmp_path / name, each) for name, each in files.items()})
    assert [row.texts for row in rows] == [(A, ""), (B, "Den smälte.")]


def test_merged_verses_in_a_testament_cut_from_ebibles_file(tmp_path):
    verses, _ = side(tmp_path / "a", "A.\nB.\n<range>\n" + "\n" * 7953 + "Z.\n")
    assert verses == {"MAT 1:1": "A.", "MAT 1:2-3": "B.", "REV 22:21": "Z."}
    verses, _ = side(tmp_path / "b", "MAT 1:2\tB.\nMAT 1:3\t<range>\n")
    assert verses == {"MAT 1:2-3": "B."}
    table = written(tmp_path / "c", "en\tsv\nA.\ta b.\nB.\t<range>\nC.\tc.\n")
    rows = read_bitext({"en": table, "sv": table})
    assert [row.texts for row in rows] == [("A. B.", "a b."), ("C.", "c.")]


@pytest.mark.parametrize(
    "text",
    [
        "The friend sells 10,000 lamps.",
        "Mark 10,000 of them.",
        "We met at 10:30 today.\nAm 10:45 kam er.",
        "Am 10:30 kam er.\nAm 12:15 ging er.",
        "Version 2.1 is out.",
        "10000001 lamps were sold.",
    ],
)
def test_prose_with_numbers_has_no_references(tmp_path, text):
    assert list(side(tmp_path / "a", text)[0].values()) == text.split("\n")
