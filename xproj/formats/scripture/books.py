"""Books that a file names in its own language, or numbers in its own way, told by their shape."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain, groupby, islice

from xproj.base.progress import log, warn
from xproj.formats.scripture.references import BOOKS, Verse
from xproj.formats.scripture.versification import standard
from xproj.formats.storage.files import Location
from xproj.formats.text.units import Unit

_MOST_UNITS, _MOST_CHARACTERS = 20_000, 5_000_000  # looked at, of one book
_AGREEING, _FEWEST_TO_OVERRULE = 0.6, 3  # chapters


def with_known_books(units: Iterable[Unit], path: Location) -> Iterator[Unit]:
    """A whole book is known by the number of verses in each of its chapters."""
    codes: dict[str, str] = {}
    previous = ""
    for name, run in groupby(units, _book):
        if name is None:
            yield from run
            continue
        opening = _opening(run)
        if name not in codes:
            codes[name] = _by_shape(name, opening, previous)
        code = previous = codes[name]
        for unit in chain(opening, run):
            if code != name:
                keys = (key._replace(book=code) for key in unit.keys if isinstance(key, Verse))
                unit = unit._replace(keys=tuple(keys))
            yield unit
    if changed := [f"{name} as {code}" for name, code in codes.items() if name != code]:
        log(f"{path}: by the sizes of their chapters, read {', '.join(changed)}")
    unknown = [code for code in codes.values() if (code, 1) not in standard("org").sizes]
    if unknown and len(unknown) < len(codes):
        cause = f"these books are not known, and join only by name: {', '.join(unknown[:30])}"
        warn(f"{path}: {cause}. Use English names, or USFM's codes")


def _book(unit: Unit) -> str | None:
    return unit.keys[0].book if unit.keys and isinstance(unit.keys[0], Verse) else None


def _opening(run: Iterator[Unit]) -> list[Unit]:
    units, size = [], 0
    for unit in islice(run, _MOST_UNITS):
        units.append(unit)
        if (size := size + len(unit.text) + 100 * len(unit.keys)) > _MOST_CHARACTERS:
            break
    return units


def _by_shape(name: str, units: list[Unit], previous: str) -> str:
    sizes: dict[int, int] = {}
    for verse in (key for unit in units for key in unit.keys if isinstance(key, Verse)):
        sizes[verse.chapter] = max(verse.number, sizes.get(verse.chapter, 0))

    def fits(book: str) -> bool:
        shape = _shapes()[book]
        agreeing = sum(sizes.get(chapter) in size for chapter, size in shape.items())
        return abs(len(shape) - len(sizes)) <= (len(shape) > 2) and agreeing >= _AGREEING * len(
            shape
        )

    following = BOOKS[BOOKS.index(previous) + 1 :][:1] if previous in BOOKS else ()
    if name in BOOKS and fits(name):
        return name
    if (
        following
        and fits(following[0])
        and (name not in BOOKS or len(sizes) != len(_shapes()[name]))
    ):
        return following[0]
    # A chapter or two might have those sizes by chance.
    fitting = [book for book in BOOKS if fits(book)] if len(sizes) >= _FEWEST_TO_OVERRULE else []
    return fitting[0] if len(fitting) == 1 else name


@cache
def _shapes() -> dict[str, dict[int, set[int]]]:
    """For each chapter of each book, its sizes in the English and the original versification."""
    shapes: dict[str, dict[int, set[int]]] = {book: {} for book in BOOKS}
    for (book, chapter), size in standard("eng").sizes.items():
        if book in shapes:
            shapes[book][chapter] = {size, standard("org").sizes.get((book, chapter), size)}
    shapes["3JN"][1].add(14)  # the King James Version's
    return shapes
