"""Which column of a table is which language: by a header, or by the order of the languages."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import NamedTuple

from xproj.base.errors import InputError
from xproj.base.languages import column_for
from xproj.base.progress import say
from xproj.formats.bitext.key_columns import KeyColumns, plain_title
from xproj.formats.bitext.lines import cleaned
from xproj.formats.bitext.rows import Cells
from xproj.formats.links.reading import PHARAOH_LINE
from xproj.formats.scripture.books import with_known_books
from xproj.formats.scripture.sequence import first_of_each
from xproj.formats.scripture.verse_lines import CONTINUED, leading_reference, with_ranges_merged
from xproj.formats.storage.files import Location
from xproj.formats.text.faults import Faults
from xproj.formats.text.opened import Opened
from xproj.formats.text.units import Unit

_SAMPLE_ROWS, _MOST_TITLE_ROWS = 100, 20
_FENCE = "```"  # around a table that was copied from Markdown
_MOST_CHARACTERS_AHEAD = 20_000_000
_TEXT_TITLES = "text sentence translation versetext content scripture texte texto teks t".split()

Titles = Mapping[str, str | None]  # for each language, the title that the user gave its column


class Sheet(NamedTuple):
    rows: Cells
    name: str = ""  # of a sheet


def language_columns(tables: Iterable[Sheet], file: Opened, titles: Titles) -> Cells:
    """Each row's text in each language. Verses that one of them merges are merged in all."""
    first, merged = 0, list[Sequence[str]]()
    rows = (row for table in tables for row in _in_languages(table.rows, file, titles))
    for line, texts in chain(rows, [(0, ())]):
        if not (CONTINUED in texts and 0 < len(merged) < _SAMPLE_ROWS):
            if len(merged) == 1:
                yield first, merged[0]
            elif merged:
                sides = ([t for t in side if t != CONTINUED] for side in zip(*merged, strict=True))
                yield first, [" ".join(side) if all(side) else "" for side in sides]
            first, merged = line, []
        merged.append(texts)


def _in_languages(rows: Cells, file: Opened, titles: Titles) -> Cells:
    """A header may have a title above it, and may come again."""
    opening, rows = _opening(rows)
    if not opening:
        return
    headers = (
        (line, cells, places)
        for line, cells in opening[:_MOST_TITLE_ROWS]
        if (places := _places(cells, titles))
    )
    first_line, header, places = next(headers, (0, (), list(range(len(titles)))))
    width = len(header) or _width_without_header([cells for _, cells in opening], file, titles)
    misfits, first_misfit = 0, 0
    for line, cells in rows:
        if line <= first_line or (header and cells == header) or cells == [_FENCE]:
            continue
        if len(cells) > max(places) and not "".join(cells[width:]).strip():
            yield line, [cells[place] for place in places]
        else:
            # Where one side ends cannot be told; with an empty side, the row is set aside whole.
            yield line, [" ".join(cells), *[""] * (len(titles) - 1)]
            if cleaned(" ".join(cells)):
                misfits, first_misfit = misfits + 1, first_misfit or line
    if misfits:
        say(
            f"warning: {file.path}: {misfits:,} lines do not have {width} columns and are set "
            f"aside; the first is line {first_misfit}"
        )


def own_column(
    tables: Iterable[Sheet], file: Opened, language: str, title: str | None
) -> Iterator[Unit]:
    """Tables that are one language's side: its text, with any id or reference."""
    seen: Counter[str] = Counter()
    with Faults(file.path) as faults:
        units = (_own_units(table, file, {language: title}, seen, faults) for table in tables)
        merged = with_ranges_merged(chain.from_iterable(units))
        yield from first_of_each(with_known_books(merged, file.path), faults)


def has_header(opening: Sequence[tuple[int, Sequence[str]]], titles: Titles) -> bool:
    if len(titles) == 1:
        return _own_header(opening, titles) is not None
    return any(_places(cells, titles) for _, cells in opening[:_MOST_TITLE_ROWS])


def _own_units(
    table: Sheet, file: Opened, titles: Titles, seen: Counter[str], faults: Faults
) -> Iterator[Unit]:
    (opening, rows), name = _opening(table.rows), file.name
    if found := _own_header(opening, titles):
        first_line, header, place = found
        columns = KeyColumns(header, place, table.name)
        for line, cells in rows:
            if line > first_line and cells != header and cells != [_FENCE]:
                padded = [*cells, *[""] * len(header)]
                # A comma that was not quoted has cut the last cell.
                text = (
                    ", ".join(filter(None, cells[place:]))
                    if place == len(header) - 1
                    else padded[place]
                )
                if place < len(header) - 1 and "".join(cells[len(header) :]).strip():
                    faults.add(line, "this row has more cells than the header; it is set aside")
                    text = ""
                if (keys := columns.keys(padded, seen)) is not None:
                    yield Unit(name, line, text, keys)
                elif text.strip():
                    faults.add(line, "this row's chapter or verse is no number; it is set aside")
    elif (title := next(iter(titles.values())) or "").isdecimal() and int(title):
        place = int(title) - 1
        yield from (Unit(name, line, "".join(cells[place : place + 1])) for line, cells in rows)
    elif all(len("".join(cells[1:]).strip()) == 0 for _, cells in opening):
        yield from (Unit(name, line, " ".join(cells)) for line, cells in rows)
    elif all(leading_reference("\t".join(cells)) for _, cells in opening[len(opening) > 1 :]):
        for line, cells in rows:
            if reference := leading_reference("\t".join(cells)):
                yield Unit(name, line, reference[1].strip("\t").replace("\t", ", "), reference[0])
            elif line > opening[0][0] and "".join(cells).strip():
                raise file.fault("this row has no reference", "Give it one, as above.", line)
    else:
        language = next(iter(titles))
        cure = f'Give its title with columns = {{ {language} = "TITLE" }}, or --column.'
        raise file.fault(f"no column is named for {language}, or `text`", cure, opening[0][0])


def _own_header(
    opening: Sequence[tuple[int, Sequence[str]]], titles: Titles
) -> tuple[int, Sequence[str], int] | None:
    """Its line, its cells, and the place of the text."""
    is_titled = any(titles.values())
    for row, (line, header) in enumerate(opening[:_MOST_TITLE_ROWS]):
        names = [plain_title(cell) for cell in header]
        named = [names.index(each) for each in _TEXT_TITLES if each in names and not is_titled]
        places = _places(header, titles) or []
        # `id` is also the code of Indonesian.
        places = [*named, *places] if places and names[places[0]] == "id" else [*places, *named]
        if not places and not is_titled and (keys := KeyColumns(header, None)).has_verses:
            places = _only_prose([cells for _, cells in opening[row + 1 :]], len(header))
            places = [place for place in places if place not in keys.places.values()]
        if places:
            return line, header, places[0]
    return None


def _only_prose(rows: Sequence[Sequence[str]], width: int) -> list[int]:
    """The place of the one column of sentences, whatever it is called."""
    lengths = [sum(len("".join(cells[n : n + 1])) for cells in rows) for n in range(width)]
    long = [place for place, length in enumerate(lengths) if 2 * length > max(lengths)]
    return long if len(long) == 1 else []


def same_file_twice(path: Location, languages: Sequence[str]) -> InputError:
    return InputError(
        f"the same file is given for {' and '.join(languages)}, but it holds only one text",
        "Give each language its own file, or one file with a column for each, or TMX.",
        path,
    )


def _opening(rows: Cells) -> tuple[list[tuple[int, Sequence[str]]], Cells]:
    """The first rows that have text, and all the rows again."""
    first = 1
    for line, cells in rows:
        if "".join(cells).strip():
            ahead, size = [(line, cells)], 0
            for row in islice(rows, 10 * _SAMPLE_ROWS):
                ahead.append(row)
                if (size := size + sum(map(len, row[1]))) > _MOST_CHARACTERS_AHEAD:
                    break
            with_text = [row for row in ahead if cleaned(" ".join(row[1]))][:_SAMPLE_ROWS]
            empty = ((number, [""]) for number in range(first, line))
            return with_text, chain(empty, ahead, rows)
    return [], iter(())


def _places(cells: Sequence[str], titles: Titles) -> list[int] | None:
    names = [cell.strip(' "').lower() for cell in cells]
    places = []
    for language, title in titles.items():
        if title is None:
            places.append(column_for(language, cells))
        else:
            places.append(names.index(title.lower()) if title.lower() in names else None)
    found = [place for place in places if place is not None]
    return found if len(set(found)) == len(titles) else None


def _width_without_header(sample: list[Sequence[str]], file: Opened, titles: Titles) -> int:
    width, languages = Counter(map(len, sample)).most_common(1)[0][0], list(titles)
    while width > len(languages) and not any(
        "".join(cells[width - 1 :]).strip() for cells in sample
    ):
        width -= 1
    if width == 1:
        raise same_file_twice(file.path, languages)
    ends_in_links = width > len(languages) and all(PHARAOH_LINE.match(row[-1]) for row in sample)
    if width - ends_in_links != len(languages) or any(titles.values()):
        shown = ", ".join(cell[:20] for cell in sample[0][:6])
        cause = f"lines have {width} columns, for {len(languages)} languages"
        cause += f", and none names them ({shown})"
        cure = f"Add a line that names {', '.join(languages)}, or give their titles in `columns`."
        raise file.fault(cause, cure, 1)
    return width
