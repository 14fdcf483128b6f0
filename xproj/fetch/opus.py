"""Parallel corpora from OPUS (Tiedemann 2012), found through its API as OpusTools finds them."""

import json
import os
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlencode

from xproj.base.errors import InputError
from xproj.base.languages import closest_name, language_code
from xproj.fetch import NAME
from xproj.fetch.download import catalogue, github
from xproj.fetch.genres import Genre, genre_of

_LICENCES = "Helsinki-NLP/OPUS/raw/main/info/RELEASE_LICENSES.tsv"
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

    def __init__(self, target: str, folder: Path) -> None:
        self._target, self._folder = target, folder

    def releases(self, source: str) -> list[Release]:
        """The latest of each corpus: the best genre first, and within one the largest."""
        own = closest_name(source, [language_code(source), *self._codes]) or source
        found = [each for code in self._target_codes for each in self._of_pair(source, own, code)]
        found.sort(key=lambda each: (each.genre, -(each.pairs or 0)))
        best: dict[str, Release] = {}
        for release in found:
            best.setdefault(release.corpus, release)
        return list(best.values())

    def licence(self, release: Release) -> str:
        listed = self._licences.get((release.corpus, release.version), "").strip("' ")
        return "see the archive's LICENSE" if listed in ("", "unknown") else listed

    @cached_property
    def _codes(self) -> list[str]:
        with suppress(InputError):
            return self._answer("languages", {"languages": "True"}, "languages")
        return []

    @cached_property
    def _target_codes(self) -> list[str]:
        """OPUS has Persian as both fa and pes. A code with a script or a region is taken only if
        it is asked for, or there is no other."""
        target, plain = self._target, language_code(self._target)
        known = [code for code in self._codes if re.fullmatch(NAME, str(code))]
        same = [code for code in known if language_code(code) == plain]
        if re.search("[-_]", target):
            return [closest_name(target, same) or target]
        return [code for code in same if code.isalpha()] or [closest_name(target, same) or plain]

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
        api = os.environ.get("XPROJ_OPUS_URL", "https://opus.nlpl.eu/opusapi/")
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
