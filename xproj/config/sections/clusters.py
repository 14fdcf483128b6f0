"""[clusters]: word clusters as features."""

from typing import Annotated

from pydantic import Field, PositiveInt

from xproj.config.paths import File
from xproj.config.section import Section


class Clusters(Section):
    """Clusters of the target's words, as features of its parser."""

    file: File | None = None
    """Clusters in Brown format: on each line a bit string, a word and, if you like, a count."""
    induce: bool = False
    """Make them from the target's parallel and monolingual text. A `file` takes precedence."""
    classes: Annotated[int, Field(ge=2, le=1024)] = 256
    """How many clusters to induce."""
    words: PositiveInt = 5_000_000
    """Induce them from about so many words at most."""
