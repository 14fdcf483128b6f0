"""What xproj asks of Spark, which a classic context and a Spark Connect session each give."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Protocol

from xproj.shards.workers import Item, Result

if TYPE_CHECKING:
    from pyspark.sql import SparkSession


class Backend(Protocol):
    @property
    def session(self) -> "SparkSession": ...

    @property
    def cores(self) -> int: ...

    @property
    def is_local(self) -> bool: ...

    @property
    def is_running(self) -> bool: ...

    def map(
        self, function: Callable[[Item], Result], items: Sequence[Item], tasks: int
    ) -> list[Result]: ...

    def borrowed(self, sql_settings: Mapping[str, str]) -> AbstractContextManager[None]:
        """Change Spark for one job, and leave it as it was: it may be the caller's."""

    def tagged(self, tag: str) -> AbstractContextManager[None]:
        """This thread's jobs in the block can be cancelled by the tag."""

    def cancel(self, tag: str) -> None: ...
