"""One HTTP download: resumed where it broke off, and under its own name only once whole."""

import fcntl
import os
import time
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from http import HTTPStatus
from http.client import HTTPException, HTTPResponse
from math import inf
from pathlib import Path
from typing import IO, TypeVar
from urllib.error import HTTPError, URLError
from urllib.request import Request, urlopen

from xproj.base.errors import InputError
from xproj.base.progress import progress, say
from xproj.formats.storage.files import atomic_write, check_writable
from xproj.version import __version__

Parsed = TypeVar("Parsed")

RETRY_PAUSES = (1, 4, 15)  # seconds; the count starts again whenever bytes arrive

_TIMEOUT_SECONDS = 60
_CHUNK_BYTES = 1 << 16
_MOST_IN_A_CATALOGUE = 1 << 24
_PASSING_FAULTS = (408, 429, 500, 502, 503, 504)


class NotFound(InputError):
    """The server has no such file."""


class TooLarge(InputError):
    def __init__(self, url: str) -> None:
        super().__init__("this would pass the size limit", "Raise --max-size.", url)


class BrokenOff(InputError):
    def __init__(self, reason: object, url: str) -> None:
        cure = "Check the network and run the same command again: it goes on where it stopped."
        super().__init__(f"the download failed ({reason})", cure, url)


def github() -> str:
    return os.environ.get("XPROJ_GITHUB_URL", "https://github.com").rstrip("/")


def catalogue(url: str, path: Path, parse: Callable[[str], Parsed]) -> Parsed:
    """A site's list of what it has, which is kept in `path` if it can be parsed."""
    if path.exists():
        return parse(path.read_text("utf-8-sig", "replace"))
    for pause in (*RETRY_PAUSES, None):
        try:
            with _response(url, {}) as response, _network(url):
                content = response.read(_MOST_IN_A_CATALOGUE)
            break
        except BrokenOff:
            if pause is None:
                raise
            time.sleep(pause)
    parsed = parse(content.decode("utf-8-sig", "replace"))
    with atomic_write(path) as stream:
        stream.write(content)
    return parsed


def download(url: str, path: Path, most_bytes: float = inf) -> None:
    """Fetch `url` into `path`, unless that exists. The bytes so far wait in `path`.part."""
    if path.exists():
        return
    check_writable(path)
    part, version = (path.with_name(f"{path.name}.{end}") for end in ("part", "part-of"))
    with part.open("ab") as stream:
        try:
            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError("another xproj is fetching this", "Wait for it.", path) from None
        try:
            _with_retries(url, stream, version, path.name, most_bytes)
            stream.flush()
            os.fsync(stream.fileno())
            if path.suffix == ".zip" and not _is_whole_zip(part):
                stream.truncate(0)
                raise InputError("this is not a whole zip file", "Try again later.", url)
            part.replace(path)
        finally:
            if not (part.exists() and stream.seek(0, os.SEEK_END)):
                part.unlink(missing_ok=True)
                version.unlink(missing_ok=True)


def _with_retries(url: str, stream: IO[bytes], version: Path, title: str, most: float) -> None:
    failures = furthest = 0
    while True:
        try:
            return _append_rest(url, stream, version, title, most)
        except BrokenOff as error:
            if stream.tell() > furthest:
                failures, furthest = 0, stream.tell()
            if failures == len(RETRY_PAUSES):
                raise
            say(f"{title}: {error.cause}; trying again")
            time.sleep(RETRY_PAUSES[failures])
            failures += 1


def _append_rest(url: str, stream: IO[bytes], version: Path, title: str, most: float) -> None:
    have, headers = stream.seek(0, os.SEEK_END), {}
    if have and version.exists() and (known := version.read_text()):
        # From the last byte we have, since a range that starts at the end is an error. With
        # If-Range, a server whose file has changed sends all of the new one.
        headers = {"Range": f"bytes={have - 1}-", "If-Range": known}
    with _response(url, headers) as response:
        start = have - 1 if response.status == HTTPStatus.PARTIAL_CONTENT else 0
        stream.truncate(stream.seek(start))
        version.write_text(response.getheader("ETag") or response.getheader("Last-Modified") or "")
        size = None if response.length is None else start + response.length
        if size and size > most:
            raise TooLarge(url)
        say(
            f"{'resuming' if start else 'fetching'} {url}"
            + (f" ({size / 1e6:,.1f} MB)" if size else "")
        )
        with progress(title, size) as advance:
            advance(start)
            while True:
                with _network(url):
                    chunk = response.read1(_CHUNK_BYTES)
                if not chunk:
                    break
                if stream.tell() + len(chunk) > most:  # GitHub does not tell sizes
                    stream.truncate(0)
                    raise TooLarge(url)
                advance(stream.write(chunk))
    if size is not None and stream.tell() < size:
        raise BrokenOff(f"it ended after {stream.tell():,} of {size:,} bytes", url)


def _response(url: str, headers: dict[str, str]) -> HTTPResponse:
    if not url.startswith(("https://", "http://")):
        raise InputError("this is not a web address", "Only http and https are fetched.", url)
    request = Request(url, headers={"User-Agent": f"xproj/{__version__}", **headers})
    with _network(url):
        response: HTTPResponse = urlopen(request, timeout=_TIMEOUT_SECONDS)
    return response


@contextmanager
def _network(url: str) -> Iterator[None]:
    try:
        yield
    except HTTPError as error:
        error.close()
        cause = f"the server answers {error.code} {error.reason}"
        if error.code in _PASSING_FAULTS:
            raise BrokenOff(cause, url) from None
        kind = NotFound if error.code == HTTPStatus.NOT_FOUND else InputError
        raise kind(cause, "Download the file by hand, and name it in a config.", url) from None
    except (OSError, HTTPException) as error:
        raise BrokenOff(error.reason if isinstance(error, URLError) else error, url) from None


def _is_whole_zip(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.testzip() is None
    except (zipfile.BadZipFile, zlib.error, EOFError):
        return False
