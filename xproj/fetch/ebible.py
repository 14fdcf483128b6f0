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
from xproj.base.languages import individual_code
from xproj.fetch import NAME
from xproj.fetch.download import catalogue
from xproj.formats.scripture.versification import standard

# Literal translations in their treebank's script and spelling, which a source's parser reads best.
_USUAL = (
    "arb-vd cesnkb copshc deu1912 engwebp fraLSG grc-tisch hatbsa hausa hin2017 indags ita1927 "
    "polubg porbr2018 ronlsb russyn sanias spavbl uigara urdgvu"
).split()
_AMPLIFIED = re.compile(r"(?i)amplifi|expande|interlinear|for translators")
_NUMBERINGS = {"russyn": "rso", "latVUC": "vul"}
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
    is_amplified: bool  # with explanations among its words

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
            lines = io.StringIO(text, newline="")
            bibles = list(map(_bible, csv.DictReader(lines, restval="", skipinitialspace=True)))
        except (KeyError, csv.Error):
            bibles = []
        if not bibles:
            raise InputError("this is not eBible's list of translations", "Try again later.", url)
        return [bible for bible in bibles if re.fullmatch(NAME, bible.id)]

    return catalogue(url, folder / "ebible.csv", parse)


def by_language(bibles: Sequence[Bible]) -> dict[str, list[Bible]]:
    """The best first: those that may be downloaded, and of them the most complete."""

    def rank(bible: Bible) -> tuple[int, ...]:
        faults = not bible.is_open, bible.is_amplified, bible.id not in _USUAL
        return *faults, -min(bible.new_verses, _WHOLE_TESTAMENT), -bible.verses

    found: dict[str, list[Bible]] = {}
    for bible in sorted(bibles, key=rank):
        found.setdefault(bible.language, []).append(bible)
    return found


def numbering_warning(bible: Bible) -> str | None:
    try:
        standard(_NUMBERINGS.get(bible.id, "eng"))
    except InputError as error:
        return f"{bible.id} numbers some verses in its own way, so they pair wrongly. {error.cure}"
    return None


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
    names = row["translationId"], individual_code(row["languageCode"]), row["title"]
    is_amplified = bool(_AMPLIFIED.search(f"{row['title']} {row.get('description')}"))
    return Bible(*names, row["Copyright"], new, old, is_open, is_amplified)


def _site() -> str:
    return os.environ.get("XPROJ_EBIBLE_URL", "https://ebible.org/Scriptures").rstrip("/")
