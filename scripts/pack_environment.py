"""Pack xproj and the installed packages that it needs, for `spark-submit --archives`.

Executors then run the very versions that the driver does. Spark brings its own pyspark.
"""

import sys
import tarfile
from collections.abc import Iterator, Sequence
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

import xproj


def needed(
    name: str, found: dict[str, Distribution], extras: Sequence[str] = ()
) -> dict[str, Distribution]:
    package = distribution(name)
    if package.name not in found and package.name != "pyspark":
        found[package.name] = package
        for requirement in map(Requirement, package.requires or ()):
            marker = requirement.marker
            if marker is None or any(marker.evaluate({"extra": each}) for each in ("", *extras)):
                needed(requirement.name, found, sorted(requirement.extras))
    return found


def files(extras: Sequence[str]) -> Iterator[tuple[str, Path]]:
    for package in needed("xproj", {}, extras).values():
        for file in package.files or ():
            if ".." not in file.parts and file.suffix != ".pth" and "tests" not in file.parts:
                yield str(file), Path(str(file.locate()))
    source = Path(xproj.__file__).parent  # which an editable install does not list
    yield from ((str(file.relative_to(source.parent)), file) for file in source.rglob("*"))


def pack(archive: Path, extras: Sequence[str] = ()) -> None:
    archive.parent.mkdir(parents=True, exist_ok=True)
    compressed = archive.suffix == ".gz"
    with (
        tarfile.open(archive, "w:gz", compresslevel=1)
        if compressed
        else tarfile.open(archive, "w") as tar
    ):
        tar.dereference = True
        for name, file in sorted(dict(files(extras)).items()):
            if file.is_file():
                tar.add(file, name)


if __name__ == "__main__":
    pack(Path(sys.argv[1]), sys.argv[2:])
