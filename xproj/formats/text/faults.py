"""Warnings about the lines of a file that can be read on."""

from xproj.base.progress import warn
from xproj.formats.storage.files import Location

_MOST_EXPLAINED, _MOST_LISTED = 10, 1000


class Faults:
    """The first are explained. Of the others, the lines are listed when the block ends."""

    def __init__(self, path: Location) -> None:
        self._path, self._count, self._lines = path, 0, list[int]()

    def add(self, line: int, cause: str) -> None:
        self._count += 1
        if self._count <= _MOST_EXPLAINED:
            warn(f"{self._path}, line {line}: {cause}")
        elif len(self._lines) < _MOST_LISTED:
            self._lines.append(line)

    def __enter__(self) -> "Faults":
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        if self._lines and kind is None:
            more = self._count - _MOST_EXPLAINED
            lines = ", ".join(map(str, sorted(set(self._lines))))
            rest = " and later ones" * (more > _MOST_LISTED)
            warn(f"{self._path}: {more:,} more such faults, on lines {lines}{rest}")
