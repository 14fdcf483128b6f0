"""What a target gets of its sources: plain values, which can be sent to an executor."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from xproj.choice.ranking import Profile
from xproj.choice.standing import Standing
from xproj.formats.tables.table import Table
from xproj.pipeline.corpus.text import Text
from xproj.pipeline.models.files import ModelFile
from xproj.trees.tags import TagSet


class ParsedBook(NamedTuple):
    """Under the ids of the source's own text."""

    trees: Table
    rejects: Table


@dataclass(frozen=True)
class PreparedSource:
    """Texts, tokenisers and parses are by the number of their [[bitext]]; parses then by book."""

    file: str  # its treebank or model, for messages
    tag_set: TagSet | None
    treebank: Table | None = None  # the gold trees that can be learnt from
    rejects: tuple[Table, ...] = ()  # those that cannot
    texts: dict[int, Text] = field(default_factory=dict)
    tokenisers: dict[int, ModelFile] = field(default_factory=dict)
    parses: dict[int, dict[str, ParsedBook]] = field(default_factory=dict)
    analyser: ModelFile | None = None
    profile: Profile | None = None
    standing: Standing | None = None  # as a candidate for one target


Sources = Mapping[str, PreparedSource]
Books = set[tuple[str, int, str]]  # each is a source, the number of a [[bitext]], and a book


def standings(sources: Sources) -> dict[str, dict[str, Any]]:
    """Of one target's candidates, as plain values. Those that it learns from come first."""
    found = {code: source.standing for code, source in sources.items() if source.standing}
    return {code: asdict(each) | {"reason": each.reason} for code, each in found.items()}
