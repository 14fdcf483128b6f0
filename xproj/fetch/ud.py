"""Universal Dependencies treebanks. Each is a GitHub repository with a tag for each release."""

import re
import zipfile
from math import inf
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from xproj.base.errors import InputError
from xproj.fetch.download import NotFound, download, github
from xproj.formats.storage.files import atomic_write
from xproj.formats.text.containers import read_bytes

# For each language, a general treebank that has its words and a training set.
USUAL_TREEBANKS = {
    "af": "Afrikaans-AfriBooms",
    "ar": "Arabic-PADT",
    "be": "Belarusian-HSE",
    "bg": "Bulgarian-BTB",
    "ca": "Catalan-AnCora",
    "cs": "Czech-CAC",
    "cy": "Welsh-CCG",
    "da": "Danish-DDT",
    "de": "German-GSD",
    "el": "Greek-GDT",
    "en": "English-EWT",
    "es": "Spanish-GSD",
    "et": "Estonian-EDT",
    "eu": "Basque-BDT",
    "fa": "Persian-Seraji",
    "fi": "Finnish-TDT",
    "fr": "French-GSD",
    "ga": "Irish-IDT",
    "he": "Hebrew-HTB",
    "hi": "Hindi-HDTB",
    "hr": "Croatian-SET",
    "hu": "Hungarian-Szeged",
    "id": "Indonesian-GSD",
    "is": "Icelandic-Modern",
    "it": "Italian-ISDT",
    "ko": "Korean-Kaist",
    "lt": "Lithuanian-ALKSNIS",
    "lv": "Latvian-LVTB",
    "mt": "Maltese-MUDT",
    "nb": "Norwegian-Bokmaal",
    "nl": "Dutch-Alpino",
    "no": "Norwegian-Bokmaal",
    "pl": "Polish-PDB",
    "pt": "Portuguese-Bosque",
    "ro": "Romanian-RRT",
    "ru": "Russian-GSD",
    "sk": "Slovak-SNK",
    "sl": "Slovenian-SSJ",
    "sr": "Serbian-SET",
    "sv": "Swedish-Talbanken",
    "tr": "Turkish-BOUN",
    "uk": "Ukrainian-IU",
    "ur": "Urdu-UDTB",
}

TREEBANK_BYTES = 8_000_000  # a guess, for planning

_PARTS = ("train", "dev", "test")
# A large training set comes in pieces: -train-a, -train-b.
_WANTED = re.compile(r"\w+-ud-(train|dev|test)[\w-]*\.conllu|LICENSE\.txt|README\.(md|txt)")
_LICENCE = re.compile(rb"(?m)^License: *(.*\S)")


class Fetched(NamedTuple):
    parts: dict[str, list[Path]]  # train, dev and test
    licence: str
    size: int  # of the download


def fetch_treebank(name: str, release: str, folder: Path, most_bytes: float = inf) -> Fetched:
    """A treebank such as English-EWT."""
    repository = f"UD_{name.removeprefix('UD_')}"
    archive = folder / f"{repository}-r{release}.zip"
    url = f"{github()}/UniversalDependencies/{repository}/archive/refs/tags/r{release}.zip"
    try:
        download(url, archive, most_bytes)
    except NotFound:
        cure = "Name one that universaldependencies.org lists, as in --treebank en=English-GUM."
        raise InputError(f"UD {release} has no treebank {name}", cure, url) from None
    with zipfile.ZipFile(archive) as opened:
        members = sorted(map(PurePosixPath, opened.namelist()))
    parts: dict[str, list[Path]] = {part: [] for part in _PARTS}
    licence = "see its LICENSE.txt"
    for member in members:
        if len(member.parts) == 2 and (wanted := _WANTED.fullmatch(member.name)):
            path = folder / archive.stem / member.name
            if not path.exists():
                with atomic_write(path) as stream:
                    stream.writelines(read_bytes(f"{archive}/{member}"))
            parts.get(wanted[1], []).append(path)
            if member.stem == "README" and (stated := _LICENCE.search(path.read_bytes())):
                licence = stated[1].decode(errors="replace")
    return Fetched(parts, licence, archive.stat().st_size)
