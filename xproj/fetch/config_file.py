"""The config that names what was fetched, and the folder of links that its patterns find."""

import json
import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from xproj.base.languages import individual_code
from xproj.base.progress import say
from xproj.formats.storage.files import atomic_write
from xproj.formats.text.decoding import spaced
from xproj.model.provenance import note_licences

_LINKS = "chosen"

Parts = Mapping[str, Sequence[Path]]  # of a treebank: train, dev and test


class Download(NamedTuple):
    title: str
    size: int | None
    licence: str

    def __str__(self) -> str:
        """On one line, whatever a server has put in it."""
        size = "size unknown" if self.size is None else f"{self.size / 1e6:,.1f} MB"
        return spaced(f"{self.title} ({size}): {self.licence}")


class Pair(NamedTuple):
    source: str
    target: str
    archive: Path


@dataclass
class Material:
    """Treebanks and Bibles are under each language's `individual_code`."""

    trees: dict[str, Sequence[Path]] = field(default_factory=dict)  # to learn from
    gold: dict[str, Parts] = field(default_factory=dict)  # to score a target against
    bibles: dict[str, Path] = field(default_factory=dict)
    pairs: list[Pair] = field(default_factory=list)
    downloads: dict[str, Download] = field(default_factory=dict)  # by title
    licences: dict[Path, str] = field(default_factory=dict)


def write_config(
    material: Material, targets: Sequence[str], sources: Sequence[str], folder: Path, name: str
) -> Path:
    """With no `sources` every treebank is a candidate, and with no `targets` all are meant.
    An edited config is never overwritten."""
    path, number = folder / f"{name}.toml", 1
    while True:
        config = _text(material, targets, sources, folder, f"{_LINKS}/{path.stem}").encode()
        if not path.exists() or path.read_bytes() == config:
            break
        say(f"{path} has other settings, and is left as it is")
        number += 1
        path = folder / f"{name}-{number}.toml"
    # The downloads are shared, but a later fetch must not change what this config finds.
    shutil.rmtree(links := folder / _LINKS / path.stem, ignore_errors=True)
    for link, file in _links(material):
        (links / link).parent.mkdir(parents=True, exist_ok=True)
        try:
            os.link(file, links / link)
        except OSError:
            shutil.copyfile(file, links / link)
    note_licences(links, {link: material.licences[file] for link, file in _links(material)})
    note_licences(folder, {p.archive.name: material.licences[p.archive] for p in material.pairs})
    with atomic_write(path) as stream:
        stream.write(config)
    return path


def _links(material: Material) -> Iterator[tuple[str, Path]]:
    yield from ((f"bibles/{code}.zip", file) for code, file in material.bibles.items())
    for code, files in material.trees.items():
        yield from ((f"trees/{code}.{file.name}", file) for file in files)
    for code, parts in material.gold.items():
        yield from ((f"{p}/{code}.{file.name}", file) for p in ("dev", "test") for file in parts[p])


def _text(
    material: Material, targets: Sequence[str], sources: Sequence[str], folder: Path, links: str
) -> str:
    lines = ["# The licences of what was fetched:"]
    lines += [*(f"#   {each}" for each in material.downloads.values()), ""]
    if len(targets) == 1:
        lines += [f'target = "{targets[0]}"']
    else:
        lines += [f"targets = {json.dumps(list(targets) or 'all')}"]
    lines += [f"sources = {json.dumps(list(sources))}"] * bool(sources)
    lines += ["", "[treebanks]", f'each = "{links}/trees/{{language}}.*.conllu"']
    if material.bibles:
        lines += ["", "[[bitext]]", f'each = "{links}/bibles/{{language}}.zip"']
    for source, target, archive in material.pairs:
        if not sources or individual_code(source) in map(individual_code, sources):
            file = json.dumps(archive.relative_to(folder).as_posix())
            lines += ["", "[[bitext]]", f"{source} = {file}", f"{target} = {file}"]
    scored = [p for p in ("dev", "test") if any(parts[p] for parts in material.gold.values())]
    lines += ["", "[evaluate]"] * bool(scored)
    lines += [f'{part} = "{links}/{part}/{{language}}.*.conllu"' for part in scored]
    return "\n".join(lines) + "\n"
