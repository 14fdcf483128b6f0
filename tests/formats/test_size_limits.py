import gzip
import sys
import zipfile

import pytest

from tests.formats.capped import read_under_cap
from tests.toy import written, zipped


def bomb(start, filler):
    """Two gigabytes once unpacked."""
    return (
        gzip.compress(start.encode())
        + gzip.compress(filler.encode() * (2**21 // len(filler))) * 1024
    )


LONG = "x" * 999 + "\n"
SIDES = {
    "usx": (bomb('<usx><book code="MAT"/><verse number="1"/>', "x "), "ends within"),
    "usfx": (bomb('<usfx><book id="MAT"><v id="1"/>', "<w>x</w>"), "ends within"),
    "osis": (bomb("<osis>", "<div>"), "ends within"),
    "zefania": (bomb('<XMLBIBLE a="', "x"), "ends within"),
    "ces": (bomb("<cesDoc>", f'<seg id="b.MAT.1.1">{LONG}</seg>'), "a side with ids may have"),
    "usfm": (bomb("\\id MAT\n", "\\v 1 " + LONG), "may have 50,000,000 characters"),
    "bible": (
        bomb('<bible><book n="1"><c n="1">', f'<v n="1-999">{LONG}</v>'),
        "a chapter may have",
    ),
    "sword": (bomb("$$$Mark 1:1\n", LONG), "a side with ids may have"),
    "columns": (bomb("book,chapter,verse,text\n", "Mark,1,1-999,x\n"), "a side with ids may have"),
    "ids": (bomb("", "MAT 1:1 " + LONG), "a side with ids may have"),
    "vref": (bomb("", LONG), "a side with ids may have"),
    "documents": (bomb("", LONG), "may have 20,000,000 characters"),
    "conllu": (bomb("# global.columns = ID FORM\n", "1\t" + LONG), "should"),
}
WHOLE = {
    "xliff": (bomb("<xliff><trans-unit><source>", "x"), "ends within"),
    "po": (bomb('msgid "a"\nmsgstr "b"\n', f'"{LONG[:-1]}"\n'), "may have 50,000,000 characters"),
    "json": (bomb('[{"en": "a"},\n', " " * 999 + "\n"), "may have 100,000,000 characters"),
    "csv": (bomb('en,sv\n"a', LONG), "field larger than"),
    "flextext": (bomb("<document>", f"<phrase><item>{LONG}</item></phrase>"), "bytes of memory"),
    "elan": (
        bomb("<a><TIER>", f"<ANNOTATION><REF_ANNOTATION>{LONG}</REF_ANNOTATION></ANNOTATION>"),
        "bytes of memory",
    ),
    "toolbox": (bomb("", f"\\ref 1\n\\tx {LONG}"), "bytes of memory"),
    "tsv": (bomb('en\tsv\n"a', "x"), "a line is longer"),
}


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the cap is set from /proc")
def test_a_huge_file_is_an_error_within_a_gigabyte(tmp_path):
    other = written(tmp_path / "other", "MAT 1:1 Ja.\n")
    cases = [
        (name, written(tmp_path / name, content), other) for name, (content, _) in SIDES.items()
    ]
    cases = [
        (name if name in ("ids", "vref", "documents", "conllu") else "", *files)
        for name, *files in cases
    ]
    cases += [
        (name, *[written(tmp_path / name, content)] * 2) for name, (content, _) in WHOLE.items()
    ]
    for name, members in {"xlsx": ["xl/workbook.xml"], "ods": ["content.xml"]}.items():
        with zipfile.ZipFile(
            tmp_path / name, "w", zipfile.ZIP_DEFLATED, compresslevel=1
        ) as archive:
            archive.writestr("mimetype", "spreadsheet")
            archive.writestr(members[0], bytes(310_000_000))
        cases.append(("", tmp_path / name, tmp_path / name))
    expected = [message for _, message in (*SIDES.values(), *WHOLE.values())] + [
        "may unpack to"
    ] * 2
    for case, message, answer in zip(cases, expected, read_under_cap(*cases), strict=True):
        assert message in answer, case


def repeating_sheets(text, rows, sheets):
    cells = "<table-cell><p>{}</p></table-cell>" * 2
    table = f"<table><table-row>{cells.format('en', 'sv')}</table-row>"
    table += (
        f'<table-row number-rows-repeated="{rows}">{cells.format(text, text)}</table-row></table>'
    )
    return zipped({"mimetype": "spreadsheet", "content.xml": f"<a>{table * sheets}</a>"})


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the cap is set from /proc")
def test_word_lists_and_repeated_rows_are_limited_in_bytes(tmp_path):
    entry = f"<entry><lexical-unit><form><text>{LONG}</text></form></lexical-unit></entry>"
    files = [
        ("words", bomb("<lift>", entry), "bytes of memory"),
        ("words", bomb("", f"\\lx {LONG}\\ps n\n"), "bytes of memory"),
        ("words", bomb("", f"{LONG[:-1]}\tNOUN\n"), "bytes of memory"),
        ("words", repeating_sheets("x" * 1000, 140_000, 1), "bytes of memory"),
        ("", repeating_sheets("x" * 100_000, 20_000, 1), "may unpack to"),
        ("", repeating_sheets("x" * 1000, 100_000, 50), "may unpack to"),
    ]
    cases = [
        (form, *[written(tmp_path / str(n), content)] * 2)
        for n, (form, content, _) in enumerate(files)
    ]
    for (*_, message), answer in zip(files, read_under_cap(*cases), strict=True):
        assert message in answer
