"""A limit on what a reader keeps in memory of one file."""

from xproj.formats.text.opened import Opened

MOST_BYTES = 400_000_000
_BYTES_OF_AN_ITEM, _BYTES_OF_A_CHARACTER = 400, 2


class Budget:
    def __init__(self, file: Opened) -> None:
        self._file, self._size = file, 0

    def spend(self, text: str, line: int | None, items: int = 1) -> None:
        self._size += items * _BYTES_OF_AN_ITEM + len(text) * _BYTES_OF_A_CHARACTER
        if self._size > MOST_BYTES:
            cause = f"a file of this kind may take {MOST_BYTES:,} bytes of memory"
            raise self._file.fault(cause, "Split it.", line)
