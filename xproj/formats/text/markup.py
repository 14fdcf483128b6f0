"""What a file seems to be, if it is not prose. Such a file is never read as sentences."""

import re
from collections.abc import Sequence

from xproj.formats.text.opened import Opened

_BY_START = {
    r"%PDF-": "PDF",
    r"\{\\rtf": "RTF",
    "\xd0\xcf\x11\xe0": "an old Office file (.doc or .xls)",
    r"SQLite format": "an SQLite database",
    r"(?i)<!DOCTYPE html|<html": "HTML",
    r"(?s)<.{0,400}?<lift\b|<lift\b": "a LIFT dictionary, which belongs under [wordlist]",
    r"WEBVTT\b": "subtitles",
    r"\\documentclass": "LaTeX",
    r"\\id [A-Z0-9]{3}\b": "USFM",
}
# Each with the share of lines that must show it.
_BY_LINES = (
    (r"\d\d:\d\d:\d\d[,.]\d+ --> ", 0.15, "subtitles"),
    (r"\d+\t([^\t]*\t){7,}", 0.5, "CoNLL-U"),
    (r"<[?!/]?[A-Za-z][^<>]*>", 0.4, "XML or HTML"),
    (r"\\[a-z]+\d?[ *]", 0.4, "backslash-coded text (USFM, Toolbox or LaTeX)"),
    (r"""[\[{]\s*"[^"]*"\s*[:,]|"[^"]*": """, 0.5, "JSON"),
    (r'msg(id|str) "', 0.3, "a PO file"),
)


def seems_by_start(file: Opened) -> str | None:
    if "word/document.xml" in file.members:
        return "a Word document"
    return next((name for sign, name in _BY_START.items() if re.match(sign, file.start)), None)


def seems_by_lines(sample: Sequence[str]) -> str | None:
    """`sample` has the first lines that are not empty."""
    for sign, share, name in _BY_LINES:
        if sum(bool(re.match(sign, line.lstrip())) for line in sample) > share * len(sample):
            return name
    return None
