import gzip
import sys
import zipfile

import pytest

from tests.formats.capped import read_under_cap
from tests.toy import written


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
