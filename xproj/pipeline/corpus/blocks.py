"""Read a text of any size: files are cut into blocks, and a task cleans and writes each.

Only a reader that starts at the top of a file knows its line numbers, and a compressed file has
no other way in. So the first task takes whole files, and does as little as it can with them.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import accumulate
from typing import NamedTuple

import pyarrow as pa

from xproj.base.errors import InputError
from xproj.formats.bitext.own_text import SideFile
from xproj.formats.bitext.rows import Reading
from xproj.formats.contracts.text import TEXT
from xproj.formats.storage.files import (
    atomic_write,
    exists,
    join,
    locate,
    open_binary,
    split_archive,
)
from xproj.formats.storage.folders import remove
from xproj.formats.tables.table import write_part
from xproj.formats.text.units import Unit
from xproj.pipeline.corpus.rows import text_rows
from xproj.shards.row_groups import UNSHARED
from xproj.shards.workers import IN_PROCESS, Workers

BLOCK_ROWS, BLOCK_CHARACTERS = 20_000, 20_000_000
PIECE_BYTES = 4_000_000  # as stored. Less is not worth a task

Stamp = tuple[int | None, int | None]  # a file's size, and when it was changed


class FileSize(NamedTuple):
    rows: int
    filled: int  # the rows up to the last that has text


class _Piece(NamedTuple):
    number: int
    files: list[SideFile]
    stamps: list[Stamp]  # as the driver sees them


class _Cut(NamedTuple):
    blocks: dict[str, int]  # each file of rows, with their number
    sizes: list[FileSize]


def write_lines(
    workers: Workers,
    folder: str,
    language: str,
    files: Sequence[SideFile],
    reading: Reading,
    tokenized: bool,
) -> list[FileSize]:
    """A row's id is its number in the text. The driver reads the files that workers cannot."""
    pieces, waiting = (
        list(_pieces(files)),
        join(folder, "_blocks"),
    )  # so a late duplicate task does not damage the stage
    if sum(_bytes(piece.stamps) for piece in pieces) <= PIECE_BYTES:
        workers = IN_PROCESS
    theirs = workers.map(partial(_cut_if_visible, waiting, language, reading), pieces)
    cuts = [
        found or cut(waiting, language, reading, piece)
        for piece, found in zip(pieces, theirs, strict=True)
    ]
    blocks = {path: rows for each in cuts for path, rows in each.blocks.items()}
    numbered = zip(range(len(blocks)), accumulate(blocks.values(), initial=0), blocks, strict=False)
    workers.map(partial(_write, join(folder, TEXT.name), tokenized), list(numbered))
    remove(waiting)
    return [size for each in cuts for size in each.sizes]


def cut(folder: str, language: str, reading: Reading, piece: _Piece) -> _Cut:
    made, options = _Cut({}, []), pa.ipc.IpcWriteOptions(compression="lz4", use_threads=False)

    def units() -> Iterator[Unit]:
        for file in piece.files:
            rows = filled = 0
            for rows, unit in enumerate(file.units(language, reading), 1):
                filled = rows if unit.text.strip() else filled
                yield unit
            made.sizes.append(FileSize(rows, filled))

    for block in _in_blocks(units()):
        path = join(folder, f"{piece.number}-{len(made.blocks)}.arrows")
        names = "file", "line", "text"
        rows = pa.table(dict(zip(names, zip(*block, strict=True), strict=False)))
        with (
            atomic_write(path) as file,
            pa.ipc.new_stream(file, rows.schema, options=options) as to,
        ):
            to.write_table(rows)
        made.blocks[path] = len(rows)
    return made


def _in_blocks(units: Iterable[Unit]) -> Iterator[list[Unit]]:
    block, characters = list[Unit](), 0
    for unit in units:
        block.append(unit)
        characters += len(unit.text)
        if len(block) == BLOCK_ROWS or characters >= BLOCK_CHARACTERS:
            yield block
            block, characters = [], 0
    if block:
        yield block


def _cut_if_visible(folder: str, language: str, reading: Reading, piece: _Piece) -> _Cut | None:
    """On an executor, which may have no such files, or others of the same name."""
    try:
        is_visible = list(map(_stamp, piece.files)) == piece.stamps
    except (InputError, OSError):
        return None
    return cut(folder, language, reading, piece) if is_visible else None


def _write(folder: str, tokenized: bool, block: tuple[int, int, str]) -> None:
    number, first_id, path = block
    if not exists(path):
        raise InputError(*UNSHARED)
    with open_binary(path) as stream:
        read = pa.ipc.open_stream(stream.read()).read_all()
    texts, places = read["text"].to_pylist(), {"file": read["file"], "line": read["line"]}
    write_part(folder, number, TEXT, text_rows(first_id, texts, tokenized, **places))


def _pieces(files: Sequence[SideFile]) -> Iterator[_Piece]:
    """Runs of files. The files alone decide them, and not the workers."""
    piece, size = _Piece(0, [], []), 0
    for file in files:
        if size >= PIECE_BYTES:
            yield piece
            piece, size = _Piece(piece.number + 1, [], []), 0
        piece.files.append(file)
        piece.stamps.append(_stamp(file))
        size += _bytes(piece.stamps[-1:])
    yield piece


def _stamp(file: SideFile) -> Stamp:
    system, inside = locate(split_archive(file.path)[0])
    found = system.get_file_info(inside)
    return found.size, found.mtime_ns


def _bytes(stamps: Iterable[Stamp]) -> int:
    return sum(size or 0 for size, _ in stamps)
