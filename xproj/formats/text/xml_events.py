"""XML as a stream of events. Entities are refused, so a file cannot expand or fetch anything."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from itertools import chain
from typing import NamedTuple, NoReturn
from xml.parsers import expat

from xproj.base.errors import InputError
from xproj.formats.storage.files import Location
from xproj.formats.text.decoding import MAX_LINE_CHARACTERS

_ROOT = re.compile(r"(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE\s+([\w:]+)|\s)*+<?(?:\w+:)?(\w*)", re.DOTALL)
_SPACES = re.compile(r"[ \t\r\n]+")
_DEEPEST = 50  # of gathered elements; the text of deeper ones is kept


class Start(NamedTuple):
    name: str  # without its prefix, as are the attributes' names
    attributes: dict[str, str]
    line: int


class End(NamedTuple):
    name: str


Event = Start | End | str


def root_name(start: str) -> str:
    """Of the XML that begins so, in lower case; empty if it is not XML."""
    found = _ROOT.match(start) if start.startswith("<") else None
    return (found[1] or found[2]).rpartition(":")[2].lower() if found else ""


def xml_events(chunks: Iterable[bytes], path: Location, units: Collection[str]) -> Iterator[Event]:
    """An element of `units` (in lower case) must end every so often, which bounds what a reader
    gathers."""
    parser, events, waited = expat.ParserCreate(), list[Event](), 0

    def refuse(cause: str) -> NoReturn:
        cure = "Give plain XML, with no entities of its own."
        raise InputError(cause, cure, path, parser.CurrentLineNumber)

    def start(name: str, attributes: dict[str, str]) -> None:
        plain = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        events.append(Start(name.rpartition(":")[2], plain, parser.CurrentLineNumber))

    parser.buffer_text = True
    parser.StartElementHandler, parser.CharacterDataHandler = start, events.append
    parser.EndElementHandler = lambda name: events.append(End(name.rpartition(":")[2]))
    parser.EntityDeclHandler = lambda *_: refuse("the XML declares an entity")
    parser.SkippedEntityHandler = lambda name, _: refuse(f"&{name}; is not defined")
    for chunk in chain(chunks, [b""]):
        try:
            parser.Parse(chunk, not chunk)
        except expat.ExpatError as error:
            cause = f"the XML is not well formed ({expat.ErrorString(error.code)})"
            raise InputError(cause, "Mend it, or export it again.", path, error.lineno) from None
        except (LookupError, ValueError) as error:
            cause = f"the XML's encoding cannot be read ({error})"
            raise InputError(cause, "Export it as UTF-8.", path, 1) from None
        has_unit = any(type(event) is End and event.name.lower() in units for event in events)
        waited = 0 if has_unit else waited + len(chunk)
        if waited > MAX_LINE_CHARACTERS:
            cause = f"no <{min(units)}> ends within {MAX_LINE_CHARACTERS:,} bytes"
            raise InputError(cause, "Export it again.", path, parser.CurrentLineNumber)
        yield from events
        events.clear()


class Element(NamedTuple):
    name: str
    attributes: dict[str, str]
    line: int
    content: list["Element | str"]

    def all(self, *path: str) -> list["Element"]:
        """Its children of this name, or their children of the next, and so on."""
        found = [c for c in self.content if isinstance(c, Element) and c.name == path[0]]
        return [inner for each in found for inner in each.all(*path[1:])] if path[1:] else found

    @property
    def text(self) -> str:
        """With that of the elements inside it, and single spaces."""
        return _SPACES.sub(" ", unicodedata.normalize("NFC", self._joined())).strip()

    def _joined(self) -> str:
        return "".join(each if isinstance(each, str) else each._joined() for each in self.content)


def gathered(events: Iterable[Event], names: Collection[str]) -> Iterator[Element | Start]:
    """Each of these elements whole, and the start of each element outside them."""
    open_elements: list[Element] = []
    too_deep = 0
    for event in events:
        if isinstance(event, str):
            if open_elements:
                open_elements[-1].content.append(event)
        elif isinstance(event, End):
            if too_deep:
                too_deep -= 1
            elif open_elements:
                element = open_elements.pop()
                if not open_elements:
                    yield element
        elif len(open_elements) >= _DEEPEST:
            too_deep += 1
        elif open_elements or event.name in names:
            open_elements.append(Element(*event, []))
            if len(open_elements) > 1:
                open_elements[-2].content.append(open_elements[-1])
        else:
            yield event
