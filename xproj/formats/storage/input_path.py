"""The mark of a path that the user gave."""

from typing import Self


class InputPath(str):
    """One of the user's files. A stage's key takes its content and encoding, and not its name."""

    encoding: str | None = None

    def read_as(self, encoding: str | None) -> Self:
        marked = type(self)(self)
        marked.encoding = encoding
        return marked


def encoding_of(path: object) -> str | None:
    return path.encoding if isinstance(path, InputPath) else None
