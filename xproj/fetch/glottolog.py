"""A language's relatives, by Glottolog's classification (Hammarström et al.; CC BY 4.0)."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from xproj.base.errors import InputError
from xproj.base.languages import individual_code
from xproj.fetch.download import catalogue, github

_TABLES = "glottolog/glottolog-cldf/raw/v5.1/cldf"
# Sign languages, pidgins, the unclassified and such have trees too, but no common ancestor.
_NO_FAMILIES = "arti1236 book1242 mixe1287 pidg1258 sign1238 spee1234 unat1236 uncl1493".split()
_NEWICK = re.compile(r"\(|\)?[a-z0-9]{4}\d{4}")

Lineage = tuple[str, ...]  # Glottocodes, from the language up to its family


class Families:
    def __init__(self, folder: Path) -> None:
        site = f"{github()}/{_TABLES}"
        codes = catalogue(f"{site}/languages.csv", folder / "glottolog.csv", _glottocodes)
        parents = catalogue(f"{site}/classification.nex", folder / "glottolog.nex", _parents)
        self._lineages = {code: _lineage(own, parents) for code, own in codes.items()}

    def relatives(self, language: str, among: Iterable[str]) -> Iterator[list[str]]:
        """In groups, by their last common ancestor with the language: the nearest first."""
        own, groups = self._lineages.get(individual_code(language), ()), defaultdict(list)
        for other in (code for code in among if code != individual_code(language)):
            if common := next((n for n in self._lineages.get(other, ()) if n in own), None):
                groups[common].append(other)
        return (groups[ancestor] for ancestor in own if ancestor in groups)


def _glottocodes(text: str) -> dict[str, str]:
    """A dialect with an ISO code, such as Croatian, has its language's."""
    rows = csv.DictReader(io.StringIO(text, newline=""), restval="")
    try:
        found = {
            individual_code(row["ISO639P3code"]): row["Language_ID"] or row["ID"]
            for row in sorted(rows, key=lambda row: row["Level"] != "family")
            if row["ISO639P3code"]
        }
    except (KeyError, csv.Error):
        found = {}
    return _not_empty(found)


def _parents(nexus: str) -> dict[str, str]:
    parents = {}
    for tree in re.findall(r"(?m)^\s*tree \w+ = (.*)", nexus):
        # Newick names a node after its children, so it is read backwards.
        above = [""]
        for token in reversed(_NEWICK.findall(tree)):
            if token == "(":
                above = above[:-1] or above
            else:
                parents[token.lstrip(")")] = above[-1]
                above += [token[1:]] * token.startswith(")")
    return _not_empty(parents)


def _not_empty(table: dict[str, str]) -> dict[str, str]:
    if not table:
        raise InputError("this is not Glottolog's table", "Try again later.", _TABLES)
    return table


def _lineage(node: str, parents: dict[str, str]) -> Lineage:
    found = [node]
    while (parent := parents.get(found[-1])) and parent not in found:
        found.append(parent)
    return (node,) if found[-1] in _NO_FAMILIES else tuple(found)
