"""[choice]: how a target's sources are chosen from the candidates."""

from pydantic import PositiveInt

from xproj.config.section import Section


class ChoiceSection(Section):
    """How each target's sources are [chosen](../method.md#choosing-sources), when `each` finds the
    treebanks and `sources` is left out."""

    sources: PositiveInt = 9
    """How many to project from."""
