"""[relexicalise]: how a delexicalised parser learns the target's words."""

from typing import Annotated

from pydantic import Field, PositiveInt

from xproj.config.section import Section
from xproj.parser.settings import MAX_BEAM


class Relexicalise(Section):
    """How the delexicalised parser of `mcdonald2011` learns the target's words."""

    candidates: Annotated[int, Field(ge=1, le=MAX_BEAM)] = 8
    """Of so many best parses, the one closest to the sources' is learnt. 1 is self-training."""
    rounds: PositiveInt = 1
    """Each further round chooses again, among the parses of the last round's parser."""
