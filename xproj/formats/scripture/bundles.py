"""A folder or zip archive of books: a Paratext project, a DBL bundle or a Scripture Burrito."""

import json
import re
from collections.abc import Hashable, Iterable, Iterator
from itertools import islice

from xproj.base.progress import warn
from xproj.formats.scripture.markup import read_xml_verses, usx
from xproj.formats.scripture.references import Verse
from xproj.formats.scripture.usfm import read_usfm
from xproj.formats.scripture.versification import NAMES, Versification, standard
from xproj.formats.storage.files import Location, is_folder, join, list_folder
from xproj.formats.storage.input_path import encoding_of
from xproj.formats.text.opened import Opened
from xproj.formats.text.units import Unit
from xproj.formats.text.xml_events import Start, root_name, xml_events

_BOOK_FILE = re.compile(r"(?i)\.(u?sfm|ptx|usx)(\.(gz|xz|bz2|zst))?$")
_HIDDEN = re.compile(r"(^|/)(\.[^/.]|__MACOSX)")
_SETTINGS, _CUSTOM = "settings.xml", "custom.vrs"
_DEEPEST, _MOST_FILES, _MOST_TABLE_CHARACTERS = 5, 20_000, 1_000_000


def is_bundle(file: Opened) -> bool:
    return any(_BOOK_FILE.search(name) or name.lower() == _SETTINGS for name in _names(file))


def read_bundle(bundle: Opened) -> Iterator[Unit]:
    """A bundle may hold a book twice, as its source and as published."""
    names = sorted(_names(bundle), key=lambda name: (name.count("/"), name))
    special = {name.rpartition("/")[2].lower(): name for name in reversed(names)}
    settings = _settings(bundle.member(special[_SETTINGS])) if _SETTINGS in special else {}
    page, ending = settings.get("Encoding", "65001"), settings.get("FileNamePostPart") or "\0"
    encoding = (
        bundle.encoding or encoding_of(bundle.path) or (None if page == "65001" else f"cp{page}")
    )
    versification = _versification(bundle, special, settings.get("Versification", ""), encoding)
    # A project may hold other books too, such as a backup or a back translation.
    own = [name for name in names if name.endswith(ending)]
    own = [name for name in own if name.count("/") == own[0].count("/")]
    books = own or sorted(filter(_BOOK_FILE.search, names), key=_published_first)
    files = (bundle.member(name, encoding) for name in books)
    for unit in each_verse_once((file.path, _book(file)) for file in files):
        yield unit._replace(versification=versification)


def each_verse_once(files: Iterable[tuple[Location, Iterable[Unit]]]) -> Iterator[Unit]:
    """From the first file that has it. A later one with other text gets a warning."""
    read_from: dict[Hashable, Location] = {}
    texts: set[int] = set()
    for path, units in files:
        has_warned = False
        for unit in units:
            verses = [key for key in unit.keys if isinstance(key, Verse) and unit.text.strip()]
            content = hash((unit.keys, *unit.text.split())) if verses else 0
            if not (rivals := [read_from[v] for v in verses if read_from.get(v, path) != path]):
                read_from |= dict.fromkeys(verses, path)
                texts.add(content)
                yield unit
            elif content not in texts and not has_warned:
                cause = f"{rivals[0]} has this verse too, with other text, and only that is read"
                warn(f"{path}, line {unit.line}: {cause}")
                has_warned = True


def _book(file: Opened) -> Iterator[Unit]:
    return read_xml_verses(usx, file) if root_name(file.start) == "usx" else read_usfm(file)


def _published_first(name: str) -> tuple[bool, int, str]:
    return "release" not in name.lower().split("/"), name.count("/"), name


def _names(bundle: Opened) -> list[str]:
    def below(folder: str, depth: int) -> Iterator[str]:
        for name in list_folder(join(bundle.path, folder)):
            yield folder + name
            may_be_folder = depth and not (_HIDDEN.match(name) or _BOOK_FILE.search(name))
            if may_be_folder and is_folder(join(bundle.path, folder + name)):
                yield from below(f"{folder}{name}/", depth - 1)

    names = below("", _DEEPEST) if bundle.is_folder else bundle.members
    return [name for name in islice(names, _MOST_FILES) if not _HIDDEN.search(name)]


def _versification(
    bundle: Opened, names: dict[str, str], number: str, encoding: str | None
) -> Versification | None:
    def text(name: str) -> str:
        return bundle.member(names[name], encoding).whole_text(_MOST_TABLE_CHARACTERS)

    if number in list("123456"):
        table = standard(NAMES[int(number) - 1])
    elif "versification.vrs" in names:
        table = Versification({}, {}).amended(text("versification.vrs").split("\n"))
    elif "versification.json" in names:
        try:
            mapped = json.loads(text("versification.json"))["mappedVerses"].items()
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            return None  # its chapters' sizes will show which it is
        table = Versification({}, {}).amended(f"{own} = {original}" for own, original in mapped)
    elif _CUSTOM in names:
        table = standard("eng")
    else:
        return None
    return table.amended(text(_CUSTOM).split("\n")) if _CUSTOM in names else table


def _settings(file: Opened) -> dict[str, str]:
    settings, name = {}, ""
    for event in xml_events(file.chunks(), file.path, ("scripturetext",)):
        if isinstance(event, str) and event.strip():
            settings[name] = event.strip()
        name = event.name if isinstance(event, Start) else ""
    return settings
