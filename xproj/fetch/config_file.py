"""The config that names what was fetched."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from xproj.base.progress import say
from xproj.formats.storage.files import atomic_write
from xproj.formats.text.decoding import spaced

Parts = Mapping[str, Sequence[Path]]  # of a treebank: train, dev and test


class Download(NamedTuple):
    title: str
    size: int | None
    licence: str

    def __str__(self) -> str:
        """On one line, whatever a server has put in it."""
        size = "size unknown" if self.size is None else f"{self.size / 1e6:,.1f} MB"
        return spaced(f"{self.title} ({size}): {self.licence}")


class Material(NamedTuple):
    target: str
    treebanks: dict[str, Parts]  # the sources', and perhaps the target's
    texts: list[dict[str, Path]]
    downloads: list[Download]


def write_config(material: Material, sources: Sequence[str], folder: Path, name: str) -> Path:
    """An edited config is never overwritten."""
    config = _text(material, sources, folder).encode()
    path, number = folder / f"{name}.toml", 1
    while path.exists() and path.read_bytes() != config:
        say(f"{path} has other settings, and is left as it is")
        number += 1
        path = folder / f"{name}-{number}.toml"
    with atomic_write(path) as stream:
        stream.write(config)
    return path


def _text(material: Material, sources: Sequence[str], folder: Path) -> str:
    def listed(paths: Sequence[Path]) -> str:
        files = [path.relative_to(folder).as_posix() for path in paths]
        return json.dumps(files[0] if len(files) == 1 else files)

    target, treebanks, texts, downloads = material
    lines = ["# The licences of what was fetched:", *(f"#   {each}" for each in downloads), ""]
    lines += [f'target = "{target}"', f"sources = {json.dumps(list(sources))}", "", "[treebanks]"]
    lines += [f"{source} = {listed(treebanks[source]['train'])}" for source in sources]
    for text in texts:
        if len(own := [code for code in text if code in (*sources, target)]) > 1:
            lines += ["", "[[bitext]]", *(f"{code} = {listed([text[code]])}" for code in own)]
    gold = treebanks.get(target, {})
    if scored := [f"{part} = {listed(gold[part])}" for part in ("dev", "test") if gold.get(part)]:
        lines += ["", "[evaluate]", *scored]
    if gold.get("train"):
        lines += ["", "# The target's tags are projected. To learn them from tagged text instead:"]
        lines += ["# [tagger]", f"# train = {listed(gold['train'])}"]
    return "\n".join(lines) + "\n"
