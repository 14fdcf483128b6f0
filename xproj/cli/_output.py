"""Where a command's results go."""

import sys
from collections.abc import Iterable

from xproj.base.errors import InputError
from xproj.formats.storage.files import STANDARD_STREAM, check_writable, is_stream, same_file
from xproj.formats.text.containers import write_bytes

_STANDARD_OUTPUT = (STANDARD_STREAM, "/dev/stdout")


def check_output(output: str | None, inputs: Iterable[str]) -> None:
    """Refuse, before any long work, an output that cannot be written or would replace an input."""
    if output is None or output in _STANDARD_OUTPUT or is_stream(output):
        return
    if any(same_file(output, path) for path in inputs):
        raise InputError("the output would replace an input", "Choose another name.", output)
    check_writable(output)


def write_text(pieces: Iterable[str], output: str | None) -> None:
    """Write UTF-8, whatever the locale: a file whole or not at all, standard output as it comes."""
    if output is None or output in _STANDARD_OUTPUT:
        for piece in pieces:
            sys.stdout.buffer.write(piece.encode())
            sys.stdout.buffer.flush()
        return
    with write_bytes(output) as stream:
        for piece in pieces:
            stream.write(piece.encode())
