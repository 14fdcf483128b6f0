"""[translate]: how source treebanks are translated."""

from typing import Annotated, Literal

from pydantic import Field, PositiveInt

from xproj.config.paths import File
from xproj.config.section import Language, Section


class Translation(Section):
    """A source treebank as your own system translated it."""

    text: File
    """Tokenised, a line for each tree of the treebank."""
    links: File
    """A line for each tree, in Pharaoh format: 0-based, the source word first."""


class Translate(Section):
    """How the `translate` recipe carries the source treebanks into the target language."""

    by: Literal["word", "phrase"] = "word"
    """Word by word, or phrase by phrase with reordering and a language model."""
    reach: Annotated[int, Field(ge=0, le=32)] = 4
    """How many source words a phrase may overtake; 0 keeps the source's order."""
    pairs: PositiveInt = 100_000
    """The tables are learnt, in memory, from about so many sentence pairs at most."""
    given: dict[Language, Translation] = {}
    """Per source language, `text` and `links` from your own system, to use instead."""
    combine: Literal["off", "whole-trees", "partial-trees"] = "off"
    """Also learn from the parallel text: by direct correspondence, or by vote over 1:1 links."""
