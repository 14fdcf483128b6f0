"""The error for faults that the user can mend."""

from os import PathLike


class InputError(Exception):
    """A fault in the user's files, settings or machine: where, why, and what to do about it.

    The command line prints it and exits with status 2, without a traceback.
    """

    def __init__(
        self,
        cause: str,
        cure: str = "",
        file: str | PathLike[str] | None = None,
        line: int | None = None,
    ) -> None:
        super().__init__(cause, cure, file, line)
        self.cause, self.cure, self.file, self.line = cause, cure, file, line

    def __str__(self) -> str:
        place = "" if self.file is None else f"{self.file}: "
        if self.file is not None and self.line is not None:
            place = f"{self.file}, line {self.line}: "
        return f"{place}{self.cause.rstrip('.')}. {self.cure}".rstrip()
