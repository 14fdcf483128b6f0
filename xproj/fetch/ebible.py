"""Scripture from eBible.org: a catalogue of translations, and a zip of USFM books for each."""

import csv
import io
import os
import re
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from xproj.base.errors import InputError
from xproj.base.languages import language_code
from xproj.fetch import NAME
from xproj.fetch.download import catalogue

# Literal translations in a modern spelling, which a source's parser reads best.
_USUAL = ("engwebp", "deu1912", "fraLSG", "spavbl", "russyn", "hin2017")
_WHOLE_TESTAMENT = 7500  # verses; translations merge some of the 7,957
_BYTES_A_VERSE = 100  # zipped
_COMMONS = re.compile(r"creativecommons\.org/licenses/([a-z-]+)/(\d\.\d)")


class Bible(NamedTuple):
    id: str
    language: str
    title: str
    copyright: str
    new_verses: int
    old_verses: int
    is_open: bool  # the others can only be read on the site

    @property
    def verses(self) -> int:
        return self.new_verses + self.old_verses

    @property
    def size(self) -> int:
        """A guess, since the catalogue gives none."""
        return self.verses * _BYTES_A_VERSE

    @property
    def file_name(self) -> str:
        return f"{self.id}_usfm.zip"

    @property
    def url(self) -> str:
        return f"{_site()}/{self.file_name}"


def all_bibles(folder: Path) -> list[Bible]:
    url = f"{_site()}/translations.csv"

    def parse(text: str) -> list[Bible]:
        try:
            bibles = list(map(_bible, csv.DictReader(io.StringIO(text, newline=""), restval="")))
        except (KeyError, csv.Error):
            bibles = []
        if not bibles:
            raise InputError("this is not eBible's list of translations", "Try again later.", url)
        return [bible for bible in bibles if re.fullmatch(NAME, bible.id)]

    return catalogue(url, folder / "ebible.csv", parse)


def bibles_in(language: str, bibles: Sequence[Bible]) -> list[Bible]:
    """The best first: those that may be downloaded, and of them the most complete."""
    return sorted(
        (bible for bible in bibles if bible.language == language_code(language)),
        key=lambda bible: (
            not bible.is_open,
            bible.id not in _USUAL,
            -min(bible.new_verses, _WHOLE_TESTAMENT),
            -bible.verses,
        ),
    )


def licence_of(bible: Bible, archive: Path | None = None) -> str:
    """The terms are only in the archive."""
    if archive is not None:
        with zipfile.ZipFile(archive) as opened:
            for name in (name for name in opened.namelist() if name.endswith("copr.htm")):
                with opened.open(name) as page:
                    if terms := _COMMONS.search(page.read(1 << 20).decode(errors="replace")):
                        return f"CC {terms[1].upper()} {terms[2]}; {bible.copyright}"
    return bible.copyright


def _bible(row: dict[str, str]) -> Bible:
    new, old = (int(row[key]) if row[key].isdecimal() else 0 for key in ("NTverses", "OTverses"))
    is_open = row["Redistributable"] == row["downloadable"] == "True"
    language = language_code(row["languageCode"])
    return Bible(row["translationId"], language, row["title"], row["Copyright"], new, old, is_open)


def _site() -> str:
    return os.environ.get("XPROJ_EBIBLE_URL", "https://ebible.org/Scriptures").rstrip("/")
