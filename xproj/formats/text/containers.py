"""The bytes inside a compressed file or an archive, told by content and never unpacked to disk."""

import bz2
import gzip
import io
import lzma
import os
import re
import shutil
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import PurePosixPath
from typing import IO, Any

import pyarrow as pa

from xproj.base.errors import InputError
from xproj.base.languages import closest_name
from xproj.formats.storage.files import (
    STANDARD_STREAM,
    Location,
    atomic_write,
    is_folder,
    is_stream,
    open_binary,
    split_archive,
)

_Members = Generator[tuple[str, IO[bytes]], None, None]

_CHUNK_BYTES = 1 << 20
_BZIP2 = re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)")
_TAR_MAGIC = slice(257, 262)
_COMPRESSED = re.compile(r"\.(gz|bz2|xz|zst)$")
_LANGUAGE_IN_NAME = re.compile(r"[./]([A-Za-z]\w*(?:-[A-Z]\w+)?)\.txt$|\.([\w-]+)$")
_NOT_DATA = re.compile(r"(^|/)(README|LICEN[CS]E|INFO$|__MACOSX|\.[^/.])")
_DAMAGE = (OSError, EOFError, lzma.LZMAError, zlib.error, tarfile.TarError, zipfile.BadZipFile)


def read_bytes(path: Location, language: str | None = None) -> Iterator[bytes]:
    """The content of a file in chunks of bounded size, each as soon as it is there.

    Of an archive: the member named as in `corpus.zip/text.sv`, else the one whose name ends in
    `.language`, else the only one.
    """
    file, member = split_archive(path)
    with _opened(file) as (stream, members):
        yield from _chunks(stream) if members is None else _chosen(members, file, member, language)


def has_member_for(path: Location, language: str) -> bool:
    """Whether `path` is an archive with a file for this language. A pipe is left unread."""
    if path == STANDARD_STREAM or is_stream(path) or is_folder(path) or split_archive(path)[1]:
        return False
    with _opened(path) as (_, members):
        return any(_is_wanted(name, None, language) for name, _ in members or ())


def zip_entries(path: Location) -> dict[str, int]:
    """The name and unpacked size of each file of a zip archive; none for any other file."""
    if path == STANDARD_STREAM or is_stream(path) or is_folder(path) or split_archive(path)[1]:
        return {}
    with open_binary(path) as stream, suppress(*_DAMAGE, NotImplementedError, ValueError):
        if stream.peek(4).startswith(b"PK\x03\x04"):
            return {each.filename: each.file_size for each in zipfile.ZipFile(stream).infolist()}
    return {}


def member_bytes(archive: Location, member: str) -> Iterator[bytes]:
    """Of one of `zip_entries`."""
    with _opened(archive, member) as (_, members):
        assert members is not None
        yield from _chosen(members, os.fspath(archive), member, None)


@contextmanager
def write_bytes(path: Location) -> Iterator[IO[bytes]]:
    """As `atomic_write`, compressing if the name ends in .gz, .bz2, .xz or .zst."""
    with atomic_write(path) as stream, ExitStack() as stack:
        packed: Any = stream
        match PurePosixPath(path).suffix:
            case ".gz":
                packed = stack.enter_context(gzip.GzipFile("", "wb", 6, stream, mtime=0))
            case ".bz2":
                packed = stack.enter_context(bz2.BZ2File(stream, "wb"))
            case ".xz":
                packed = stack.enter_context(lzma.LZMAFile(stream, "wb"))
            case ".zst":
                packed = stack.enter_context(pa.CompressedOutputStream(_Lent(stream), "zstd"))
        yield packed


class _Lent(io.RawIOBase):
    """Keeps Arrow from closing a stream that is not yet in its place."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream = stream

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        return self.stream.write(data)


@contextmanager
def _opened(path: Location, only: str | None = None) -> Iterator[tuple[Any, _Members | None]]:
    try:
        with open_binary(path) as stored, ExitStack() as stack:
            stream, members = _decompressed(stored), None
            head = stream.peek(_TAR_MAGIC.stop)
            if head.startswith(b"PK\x03\x04"):
                members = stack.enter_context(closing(_zip_members(stream, path, only)))
            elif head[_TAR_MAGIC] == b"ustar" and b"\0" in head:
                members = stack.enter_context(closing(_tar_members(stream, path)))
            yield stream, members
    except _DAMAGE as error:
        cause = f"the file is cut short or damaged ({error})"
        raise InputError(cause, "Copy or download it again.", path) from None


def _decompressed(stream: Any) -> Any:
    head = stream.peek(10)
    if head.startswith(b"\x1f\x8b"):
        return gzip.GzipFile(fileobj=stream)
    if _BZIP2.match(head):
        return bz2.BZ2File(stream)
    if head.startswith(b"\xfd7zXZ\0"):
        return lzma.LZMAFile(stream)
    if head.startswith(b"\x28\xb5\x2f\xfd"):
        return io.BufferedReader(pa.CompressedInputStream(stream, "zstd"))
    return stream


def _chunks(stream: Any) -> Iterator[bytes]:
    # A pipe may be waiting for our answer; a decompressor's short reads would only be slow.
    read = stream.read1 if type(stream) is io.BufferedReader else stream.read
    while chunk := read(_CHUNK_BYTES):
        yield chunk


def _chosen(
    members: _Members, archive: str, member: str | None, language: str | None
) -> Iterator[bytes]:
    names: list[str] = []
    chosen = None
    for name, stream in members:
        names.append(name)
        if not _is_wanted(name, member, language):
            continue
        if chosen is not None:
            cause = f"the archive holds both {chosen} and {name}"
            raise InputError(cause, f"Name the one to read: {archive}/{chosen}", archive)
        chosen = name
        yield from _chunks(_decompressed(stream))
    if chosen is None:
        wanted = member or (f"file that ends in .{language}" if language else "data file")
        cause = f"the archive has no {wanted}; it holds {', '.join(names[:8]) or 'nothing'}"
        raise InputError(cause, f"Name the one to read: {archive}/NAME", archive)


def _is_wanted(name: str, member: str | None, language: str | None) -> bool:
    if member is not None:
        return PurePosixPath(name) == PurePosixPath(member)
    if _NOT_DATA.search(name):
        return False
    code = _LANGUAGE_IN_NAME.search(f"/{_COMPRESSED.sub('', name)}")
    return language is None or bool(code and closest_name(language, [code[1] or code[2]]))


def _zip_members(stream: Any, path: Location, only: str | None) -> _Members:
    with ExitStack() as stack:
        if not stream.seekable():  # the index is at the end
            spooled = stack.enter_context(tempfile.TemporaryFile())
            shutil.copyfileobj(stream, spooled)
            stream = spooled
        archive = stack.enter_context(zipfile.ZipFile(stream))
        for name in archive.namelist():
            _check_name(name, path)
        for entry in [archive.getinfo(only)] if only else archive.infolist():
            try:
                content = stack.enter_context(archive.open(entry))
            except (RuntimeError, NotImplementedError) as error:  # a password; an unknown method
                raise InputError(str(error), "Unpack the archive first.", path) from None
            if not entry.is_dir():
                yield entry.filename, content
            content.close()


def _tar_members(stream: Any, path: Location) -> _Members:
    with tarfile.open(fileobj=stream, mode="r|", bufsize=1 << 16) as archive:
        for entry in archive:
            _check_name(entry.name, path)
            if entry.isfile() and (content := archive.extractfile(entry)):
                yield entry.name, content
    for _ in _chunks(stream):  # the checksum is at the very end
        pass


def _check_name(name: str, archive: Location) -> None:
    if name.startswith(("/", "\\")) or ".." in re.split(r"[/\\]", name):
        cause = f"the archive has a member named {name!r}, which points outside it"
        raise InputError(cause, "Get the corpus from a source you trust.", archive)
