"""The first step of ingest: files are decoded and cut into blocks, which any executor can read.

Only a reader that starts at the top of a file knows its line numbers, and a compressed file has
no other way in. So a task takes whole files, and does as little as it can with them.
"""

from collections.abc import Iterable
from typing import NamedTuple

import pyarrow as pa

from xproj.base.errors import InputError
from xproj.formats.bitext import Files, Reading, raw_parts, separate_turns
from xproj.formats.bitext.blocks import in_blocks
from xproj.formats.storage.files import (
    Location,
    atomic_write,
    join,
    locate,
    open_binary,
    split_archive,
)

BLOCK_ROWS = 20_000
PIECE_BYTES = 4_000_000  # as stored. Less is not worth a task

Stamp = tuple[int | None, int | None]  # a file's size, and when it was changed


class Piece(NamedTuple):
    number: int
    files: Files
    stamps: list[Stamp] | None = None  # as the driver sees them; None if only it should read them


class Block(NamedTuple):
    path: str
    rows: int

    def read(self) -> pa.Table:
        with open_binary(self.path) as stream:
            return pa.ipc.open_stream(stream.read()).read_all()


def is_large(files: Files) -> bool:
    return _size(_stamps(files)) > 2 * PIECE_BYTES


def pieces_of(files: Files, reading: Reading) -> list[Piece]:
    """Runs of files that can be read apart. The files alone decide them, and not the executors."""
    turns = separate_turns(files, reading) if is_large(files) else None
    if turns is None:
        return [Piece(0, files)]
    runs: list[tuple[dict[str, list[Location]], list[Stamp]]] = []
    size = PIECE_BYTES
    for paths in turns:
        if size >= PIECE_BYTES:
            runs.append(({name: [] for name in files}, []))
            size = 0
        own, stamps = runs[-1]
        for name, path in paths.items():
            own[name].append(path)
        stamps += (new := [_stamp(path) for path in paths.values()])
        size += _size(new)
    return [Piece(number, *run) for number, run in enumerate(runs)]


def cut(folder: str, reading: Reading, piece: Piece) -> list[Block]:
    blocks, options = list[Block](), pa.ipc.IpcWriteOptions(compression="lz4", use_threads=False)
    for rows in in_blocks(raw_parts(piece.files, reading), BLOCK_ROWS):
        path = join(folder, f"{piece.number}-{len(blocks)}.arrows")
        with (
            atomic_write(path) as file,
            pa.ipc.new_stream(file, rows.schema, options=options) as to,
        ):
            to.write_table(rows)
        blocks.append(Block(path, len(rows)))
    return blocks


def cut_if_visible(folder: str, reading: Reading, piece: Piece) -> list[Block] | None:
    """On an executor, which may have no such files, or others of the same name."""
    try:
        is_visible = _stamps(piece.files) == piece.stamps
    except (InputError, OSError):
        return None
    return cut(folder, reading, piece) if is_visible else None


def _stamps(files: Files) -> list[Stamp]:
    return [_stamp(path) for paths in zip(*files.values(), strict=False) for path in paths]


def _stamp(path: Location) -> Stamp:
    system, inside = locate(split_archive(path)[0])
    found = system.get_file_info(inside)
    return found.size, found.mtime_ns


def _size(stamps: Iterable[Stamp]) -> int:
    return sum(size or 0 for size, _ in stamps)
