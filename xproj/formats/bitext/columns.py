"""Which column of a table is which language: by a header, or by the order of the languages."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice

from xproj.base.errors import InputError
from xproj.base.languages import column_for
from xproj.base.progress import say
from xproj.formats.bitext.lines import cleaned
from xproj.formats.bitext.rows import Cells
from xproj.formats.links.reading import PHARAOH_LINE
from xproj.formats.scripture.verse_lines import leading_reference
from xproj.formats.storage.files import Location
from xproj.formats.text.opened import Opened
from xproj.formats.text.units import Unit

_SAMPLE_ROWS, _MOST_TITLE_ROWS = 100, 20
_FENCE = "```"  # around a table that was copied from Markdown
_TEXT_TITLES = ("text", "sentence", "translation", "verse_text", "content")
_ID_TITLES = ("id", "ref", "reference", "vref", "sentence_id", "sent_id", "key")

Titles = Mapping[str, str | None]  # for each language, the title that the user gave its column


def language_columns(rows: Cells, file: Opened, titles: Titles) -> Cells:
    """Each row's text in each language. A header may have a title above it, and may come again."""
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


def own_column(rows: Cells, file: Opened, language: str, title: str | None) -> Iterator[Unit]:
    """A table that is one language's side: its text column, with its id column if it has one."""
    opening, rows = _opening(rows)
    for first_line, header in opening[:_MOST_TITLE_ROWS]:
        names = [cell.strip().lower() for cell in header]
        named = [names.index(each) for each in _TEXT_TITLES if each in names and not title]
        if not (places := named or _places(header, {language: title})):
            continue
        ids = [
            names.index(each)
            for each in _ID_TITLES
            if each in names and names.index(each) != places[0]
        ]
        seen: Counter[str] = Counter()
        for line, cells in (
            (line, [*cells, *[""] * len(header)]) for line, cells in rows if line > first_line
        ):
            own = cells[ids[0]].strip() if ids else ""
            seen[own] += bool(ids)
            reference = leading_reference(own)
            keys = (
                reference[0] if reference else ((own.lstrip("0") or "0", seen[own]),) if ids else ()
            )
            yield Unit(file.name, line, cells[places[0]], keys)
        return
    if all(len("".join(cells[1:]).strip()) == 0 for _, cells in opening):
        yield from (Unit(file.name, line, " ".join(cells)) for line, cells in rows)
        return
    cure = f'Give its title with columns = {{ {language} = "TITLE" }}.'
    raise file.fault(f"no column is named for {language}, or `text`", cure, opening[0][0])


def has_header(opening: Sequence[tuple[int, Sequence[str]]], titles: Titles) -> bool:
    return any(_places(cells, titles) for _, cells in opening[:_MOST_TITLE_ROWS])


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
            ahead = [(line, cells), *islice(rows, 10 * _SAMPLE_ROWS)]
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
