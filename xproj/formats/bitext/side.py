"""One language's text, read without any other's."""

from collections.abc import Iterator, Mapping, Sequence

from xproj.formats.bitext import ids
from xproj.formats.bitext.readers import READERS, format_by_bytes, format_of
from xproj.formats.bitext.rows import Reading
from xproj.formats.interlinear.phrases import Phrase
from xproj.formats.scripture.references import Verse
from xproj.formats.storage.files import STANDARD_STREAM, Location, is_stream
from xproj.formats.storage.input_path import encoding_of
from xproj.formats.text.containers import has_member_for
from xproj.formats.text.opened import Opened
from xproj.formats.text.units import Unit


def read_side(path: Location, language: str, reading: Reading | None = None) -> Iterator[Unit]:
    """Its lines, verses or cells as the file has them. A verse may come in several pieces."""
    reading = reading or Reading()
    file = open_side(path, language, reading)
    return units_of(file, language, format_of_side(file, language, reading), reading)


def open_side(path: Location, language: str, reading: Reading) -> Opened:
    member_for = language if has_member_for(path, language) else None
    return Opened(path, reading.encoding or encoding_of(path), member_for)


def format_of_side(file: Opened, language: str, reading: Reading) -> str:
    return format_of(file, {language: reading.columns.get(language)}, reading.format)


def units_of(file: Opened, language: str, format: str, reading: Reading) -> Iterator[Unit]:
    return READERS[format].one_language(file, {language: reading.columns.get(language)})


def is_interlinear(path: Location, language: str, reading: Reading) -> bool:
    if path == STANDARD_STREAM or is_stream(path):  # which can be read only once
        return False
    name = reading.format or format_by_bytes(open_side(path, language, reading), {language: None})
    return name in READERS and READERS[name].phrases is not None


def phrases_of(file: Opened, language: str, reading: Reading) -> Iterator[Phrase]:
    """Of interlinear text."""
    read = READERS[format_of_side(file, language, reading)].phrases
    return read(file, {language: reading.columns.get(language)}) if read else iter(())


def starts_with_ids(
    language: str, files: Mapping[str, Sequence[Location]], reading: Reading
) -> bool:
    """Whether what stands before each line's first space is an id. It might be a first word, so
    this is the one thing for which another side is asked."""
    file = open_side(files[language][0], language, reading)
    if reading.format or format_of_side(file, language, reading) != "lines":
        return False
    others = (
        open_side(paths[0], name, reading) for name, paths in files.items() if name != language
    )
    return ids.share_ids([file, file]) and any(
        format_of(other, {language: None}) in ("lines", "ids") and ids.share_ids([file, other])
        for other in others
    )


def reference_of(unit: Unit) -> str:
    """`MAT 1:1`, `MAT 1:1-2`, an id, or for want of those the line."""
    match unit.keys:
        case (Verse(), *_):
            return _verses(sorted(key for key in unit.keys if isinstance(key, Verse)))
        case ((str(name), int(occurrence)), *_):
            return name if occurrence == 1 else f"{name} ({occurrence})"
    return str(unit.line)


def _verses(verses: Sequence[Verse]) -> str:
    runs: list[list[Verse]] = []
    for verse in verses:
        if runs and runs[-1][-1] == verse._replace(number=verse.number - 1):
            runs[-1].append(verse)
        else:
            runs.append([verse])
    return ", ".join(
        "{} {}:{}".format(*run[0]) + f"-{run[-1].number}" * (len(run) > 1) for run in runs
    )
