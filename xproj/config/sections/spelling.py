"""[spelling]: how the user's spelling maps to that of the parallel text."""

from typing import Annotated

from pydantic import AfterValidator

from xproj.config.section import Section
from xproj.spelling.rules import LetterRule


def _checked(rule: str) -> str:
    LetterRule.parse(rule)
    return rule


class Spelling(Section):
    """How [your spelling](../how-to/own-text.md) maps to that of the parallel text."""

    rules: tuple[Annotated[str, AfterValidator(_checked)], ...] | None = None
    """Your letters, then the parallel text's, as in `["k > c", "k > qu", "h# > #"]`. `#` is the
    edge of a word, and a side may be empty. `[]` is none. Default: they are learnt from
    [monolingual] and [sample]."""
