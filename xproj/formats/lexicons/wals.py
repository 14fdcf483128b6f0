"""The World Atlas of Language Structures (Dryer and Haspelmath 2013) as a CLDF folder."""

import csv
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from xproj.base.errors import InputError
from xproj.base.languages import language_code
from xproj.formats.storage.files import Location, join, list_folder
from xproj.formats.text.decoding import read_lines

_CURE = "Give the folder that `xproj fetch wals` makes."


class WalsLanguage(NamedTuple):
    id: str
    name: str
    iso_codes: list[str]
    values: dict[str, int]  # feature, such as 87A -> the number of its value


def read_wals(folder: Location, features: Mapping[str, int]) -> dict[str, WalsLanguage]:
    """The languages by WALS's ID. `features` says which to read, and how many values each has."""
    languages = {}
    for _, row in _rows(_table(folder, "languages"), "ID", "Name", "ISO639P3code"):
        codes = f"{row['ISO639P3code']} {row.get('ISO_codes', '')}".split()
        languages[row["ID"]] = WalsLanguage(row["ID"], row["Name"], codes, {})
    path = _table(folder, "values")
    for line, row in _rows(path, "Language_ID", "Parameter_ID", "Value"):
        feature, value = row["Parameter_ID"], row["Value"]
        if feature in features and row["Language_ID"] in languages and value not in ("", "?"):
            if not (value.isdecimal() and 1 <= int(value) <= features[feature]):
                raise InputError(f"{feature} has no value {value!r}", _CURE, path, line)
            languages[row["Language_ID"]].values[feature] = int(value)
    return languages


def matches(languages: Mapping[str, WalsLanguage], code: str) -> list[WalsLanguage]:
    """The rows for an ISO 639 code, the best described first: the others are mostly dialects.

    A code such as `ar` or `zh` stands for its standard variety.
    """
    wanted = _standard(code)
    found = [row for row in languages.values() if wanted in map(_standard, row.iso_codes)]
    return sorted(found, key=lambda row: (-len(row.values), len(row.name)))


def _standard(code: str) -> str:
    standard = language_code(code)
    return "no" if standard == "nb" else standard  # WALS files Bokmål under Norwegian


def _table(folder: Location, name: str) -> str:
    for place in (folder, join(folder, "cldf")):
        for file in list_folder(place):
            if file.startswith(f"{name}.csv"):
                return join(place, file)
    raise InputError(f"this is not a folder with WALS's {name}.csv", _CURE, folder)


def _rows(path: str, *columns: str) -> Iterator[tuple[int, dict[str, str]]]:
    reader = csv.DictReader(read_lines(path), restval="")
    try:
        for column in columns:
            if column not in (reader.fieldnames or ()):
                raise InputError(f"there is no comma-separated column {column}", _CURE, path, 1)
        for row in reader:
            yield reader.line_num, row
    except csv.Error as error:
        raise InputError(f"not CSV ({error})", _CURE, path, reader.line_num) from None
