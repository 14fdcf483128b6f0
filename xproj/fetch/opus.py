"""Parallel corpora from OPUS (Tiedemann 2012), found through its API as OpusTools finds them."""

import json
import os
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlencode

from xproj.base.errors import InputError
from xproj.base.languages import closest_name, individual_code
from xproj.base.progress import say
from xproj.fetch import NAME
from xproj.fetch.download import catalogue, github
from xproj.fetch.genres import Genre, genre_of

_LICENCES = "Helsinki-NLP/OPUS/raw/main/info/RELEASE_LICENSES.tsv"
_MOST_FAILURES = 3
_CURE = "Download a corpus in Moses format from opus.nlpl.eu, and name the zip in a config."


class Release(NamedTuple):
    """A corpus for one pair of languages: a zip of two line-aligned files."""

    corpus: str
    version: str
    source: str  # as the config names it
    codes: tuple[str, str]  # OPUS's own
    url: str
    pairs: int | None
    size: int | None  # in bytes
    genre: Genre

    @property
    def file_name(self) -> str:
        return f"{self.corpus}.{'-'.join(self.codes)}.zip"


class Opus:
    """Its answers are kept in `folder`, so that a second fetch needs no network."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._failed = folder, 0
        self.failure: InputError | None = None  # the last

    def releases(self, source: str, target: str) -> list[Release]:
        """The latest of each corpus: the best genre first, and within one the largest."""
        pairs = product(self._codes_of(source)[:1], self._codes_of(target))
        found = [each for pair in pairs for each in self._of_pair(source, *pair)]
        found.sort(key=lambda each: (each.genre, -(each.pairs or 0)))
        best: dict[str, Release] = {}
        for release in found:
            best.setdefault(release.corpus, release)
        return list(best.values())

    def releases_if_any(self, source: str, target: str) -> list[Release]:
        """One pair's failure costs only that pair. After several in a row, the site is down."""
        if self._failed < _MOST_FAILURES:
            try:
                found, self._failed = self.releases(source, target), 0
                return found
            except InputError as error:
                self.failure, self._failed = error, self._failed + 1
                lost = f"OPUS's {source}-{target}" if self._failed < _MOST_FAILURES else "OPUS"
                say(f"warning: going on without {lost}; {error.file}: {error.cause}")
        return []

    def licence(self, release: Release) -> str:
        listed = self._licences.get((release.corpus, release.version), "").strip("' ")
        return "see the archive's LICENSE" if listed in ("", "unknown") else listed

    @cached_property
    def _codes(self) -> dict[str, list[str]]:
        """OPUS's own, by language; none if it does not list them."""
        found: dict[str, list[str]] = {}
        with suppress(InputError):
            for code in map(str, self._answer("languages", {"languages": "True"}, "languages")):
                if re.fullmatch(NAME, code):
                    found.setdefault(individual_code(code), []).append(code)
        return found

    def _codes_of(self, language: str) -> list[str]:
        """OPUS has Persian as both fa and pes. A code with a script or a region is taken only if
        it is asked for, or there is no other."""
        if not self._codes:
            return [language if re.search("[-_]", language) else individual_code(language)]
        same = self._codes.get(individual_code(language), [])
        if re.search("[-_]", language) and (closest := closest_name(language, same)):
            return [closest]
        return sorted(filter(str.isalpha, same), key=len) or same[:1]

    @cached_property
    def _licences(self) -> dict[tuple[str, str], str]:
        def parse(text: str) -> dict[tuple[str, str], str]:
            rows = (line.split("\t") for line in text.split("\n"))
            return {(row[0], row[1]): row[-1] for row in rows if len(row) > 2}

        with suppress(InputError):
            return catalogue(f"{github()}/{_LICENCES}", self._folder / "opus-licences.tsv", parse)
        return {}

    def _of_pair(self, source: str, *codes: str) -> list[Release]:
        first, second = sorted(codes)
        query = {"source": first, "target": second, "preprocessing": "moses", "version": "latest"}
        return [
            _release(each, source, (first, second))
            for each in self._answer(f"{first}-{second}", query, "corpora")
            if isinstance(each, dict) and each.get("url") and each.get("target") == second
            if re.fullmatch(NAME, str(each.get("corpus") or ""))
        ]

    def _answer(self, name: str, query: dict[str, str], key: str) -> list[Any]:
        api = os.environ.get("XPROJ_OPUS_URL", "https://opus.nlpl.eu/opusapi")
        url = f"{api}?{urlencode(query)}"

        def parse(text: str) -> list[Any]:
            with suppress(ValueError, KeyError, TypeError):
                if isinstance(found := json.loads(text)[key], list):
                    return found
            raise InputError(f"OPUS's answer is not a list of {key}", _CURE, url)

        return catalogue(url, self._folder / f"opus-{name}.json", parse)


def release_named(corpus: str, offered: Sequence[Release], pair: str) -> Release:
    for release in offered:
        if release.corpus.lower() == corpus.lower():
            return release
    names = ", ".join(each.corpus for each in offered[:10] if each.genre != Genre.LISTS)
    cure = f"Leave --corpus out, or choose from {names}." if names else "Leave --corpus out."
    raise InputError(f"OPUS has no {corpus} for {pair}", cure)


def _release(entry: dict[str, Any], source: str, codes: tuple[str, str]) -> Release:
    """A number that OPUS does not know is an empty string, and sizes are in kilobytes."""
    pairs, size, *tokens = (
        int(entry[key]) if str(entry.get(key)).isdecimal() else None
        for key in ("alignment_pairs", "size", "source_tokens", "target_tokens")
    )
    words = max(count or 0 for count in tokens) / pairs if pairs else None
    corpus, version = str(entry["corpus"]), str(entry.get("version"))
    genre = genre_of(corpus, words)
    return Release(
        corpus, version, source, codes, str(entry["url"]), pairs, size and size << 10, genre
    )
