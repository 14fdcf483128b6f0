"""Universal Dependencies treebanks. Each is a GitHub repository with a tag for each release."""

import re
import zipfile
from importlib.resources import files
from math import inf
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from xproj.base.errors import InputError
from xproj.fetch.download import NotFound, download, github
from xproj.formats.storage.files import atomic_write
from xproj.formats.text.containers import read_bytes

_TABLE = files("xproj.fetch").joinpath("treebanks.tsv").read_text("utf-8")
USUAL_TREEBANKS = dict(re.findall(r"(?m)^(\w+)\t(.+)", _TABLE))  # by `individual_code`
TREEBANK_BYTES = 5_000_000  # a guess, for planning

_PARTS = ("train", "dev", "test")
# A large training set comes in pieces: -train-a, -train-b.
_WANTED = re.compile(r"\w+-ud-(train|dev|test)[\w-]*\.conllu|LICENSE\.txt|README\.(md|txt)")
_LICENCE = re.compile(rb"(?m)^License: *(.*\S)")


class Fetched(NamedTuple):
    parts: dict[str, list[Path]]  # train, dev and test
    licence: str
    size: int  # of the download


def fetch_treebank(name: str, release: str, folder: Path, most_bytes: float = inf) -> Fetched:
    """A treebank such as English-EWT, in a release or on its `dev` branch."""
    repository = f"UD_{name.removeprefix('UD_')}"
    archive = folder / f"{repository}-r{release}.zip"
    version = "heads/dev" if release == "dev" else f"tags/r{release}"
    url = f"{github()}/UniversalDependencies/{repository}/archive/refs/{version}.zip"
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
