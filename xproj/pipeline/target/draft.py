"""What the default recipe has made of a target before its final parser is trained."""

from collections.abc import Sequence
from dataclasses import dataclass

from xproj.formats.tables.table import Table
from xproj.pipeline.models.files import ModelFile
from xproj.pipeline.target.projection import ProjectedTreebank
from xproj.pipeline.target.revision import Revisers, Revision
from xproj.trees.sentences import Sentences


@dataclass(frozen=True)
class Draft:
    projected: ProjectedTreebank
    sentences: Table  # the projected trees, a sentence a row
    glossed: Sequence[Sentences]
    tagger: ModelFile | None
    revisers: Revisers | None
    revision: Revision | None = None

    @property
    def trees(self) -> Table:
        return self.revision.trees if self.revision else self.sentences
