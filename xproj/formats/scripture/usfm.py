"""USFM files and Paratext projects. usfmtc, the USFM committee's parser, turns them into USX."""

import io
import re
from collections.abc import Iterator
from typing import Any

from xproj.formats.scripture.markup import read_xml_verses, usx, verses_of
from xproj.formats.scripture.versification import NAMES, Versification, standard
from xproj.formats.storage.input_path import encoding_of
from xproj.formats.text.opened import Opened
from xproj.formats.text.units import Unit
from xproj.formats.text.xml_events import End, Event, Start, root_name, xml_events

MOST_CHARACTERS = 50_000_000  # a whole Bible with a gloss on each word has 20 million
_MOST_IN_A_BOOK = 5_000_000
_BOOK_FILE = re.compile(r"(?i)(^|/)[^./][^/]*\.(u?sfm|ptx|usx)(\.(gz|xz|bz2|zst))?$")
_BOOK_START = re.compile(r"(?m)^(?=\\id\s)")
_SETTINGS, _CUSTOM = "Settings.xml", "custom.vrs"


def is_usfm(file: Opened) -> bool:
    return bool(
        re.match(r"\\id\s", file.start) or (file.start[:1] == "\\" and "\\v " in file.start)
    )


def is_project(file: Opened) -> bool:
    return _SETTINGS in file.members or any(map(_BOOK_FILE.search, file.members))


def read_usfm(file: Opened) -> Iterator[Unit]:
    from usfmtc import USX

    first_line = 1
    for book in _BOOK_START.split(file.whole_text(MOST_CHARACTERS)):
        if len(book) > _MOST_IN_A_BOOK:
            raise file.fault(
                f"a book may have {_MOST_IN_A_BOOK:,} characters", "Split it.", first_line
            )
        try:
            tree = USX.fromUsfm(io.StringIO(book)).getroot() if book.strip() else None
            events = [] if tree is None else list(_events(tree, first_line))
        except Exception as error:  # it has no error class of its own
            cause = f"the USFM of the book that starts here cannot be read ({error})"
            raise file.fault(cause, "Run Paratext's marker check on it.", first_line) from None
        yield from verses_of(usx, events, file)
        first_line += book.count("\n")


def read_project(project: Opened) -> Iterator[Unit]:
    """A folder or zip archive with a file for each book."""
    names = {name.rpartition("/")[2]: name for name in project.members}
    settings = _settings(project.member(names[_SETTINGS])) if _SETTINGS in names else {}
    page, ending = settings.get("Encoding", "65001"), settings.get("FileNamePostPart") or "\0"
    encoding = (
        project.encoding or encoding_of(project.path) or (None if page == "65001" else f"cp{page}")
    )
    versification: Versification | None = None
    if (number := settings.get("Versification", "")) in list("123456") or _CUSTOM in names:
        versification = standard(NAMES[int(number) - 1] if number in list("123456") else "eng")
        if _CUSTOM in names:
            versification = versification.amended(project.member(names[_CUSTOM], encoding).lines())
    # A project may hold other books too, such as a backup or a back translation.
    books = [name for name in project.members if name.endswith(ending)]
    for name in sorted(books or filter(_BOOK_FILE.search, project.members)):
        file = project.member(name, encoding)
        units = read_xml_verses(usx, file) if root_name(file.start) == "usx" else read_usfm(file)
        yield from (unit._replace(versification=versification) for unit in units)


def _settings(file: Opened) -> dict[str, str]:
    settings, name = {}, ""
    for event in xml_events(file.chunks(), file.path, ("ScriptureText",)):
        if isinstance(event, str) and event.strip():
            settings[name] = event.strip()
        name = event.name if isinstance(event, Start) else ""
    return settings


def _events(element: Any, first_line: int) -> Iterator[Event]:
    line = first_line + getattr(element.pos, "l", 0)
    yield Start(element.tag, dict(element.attrib), line)
    yield element.text or ""
    for child in element:
        # A note that was never closed would swallow the verses after it.
        if element.tag == "note" and any(True for _ in child.iter("verse")):
            raise ValueError(f"the note on line {line} is not closed")
        yield from _events(child, first_line)
        yield child.tail or ""
    yield End(element.tag)
