"""The tables of a finished run, found from its folder and its metrics."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from xproj.base.arrays import Ints
from xproj.formats.contracts.alignments import ALIGNMENTS, links_of
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.contracts.treebank import DROPPED, TREEBANK
from xproj.formats.storage.files import absolute, join
from xproj.formats.tables.contract import Contract
from xproj.formats.tables.table import Table
from xproj.projection.settings import ProjectionSettings
from xproj.projection.sources import Source
from xproj.trees.sentences import Sentences

_JOB = "../../"  # from the folder of one of its languages


class StoredSource(NamedTuple):
    sentences: Table
    links: Table
    flipped: bool

    def rows_of(self, ids: Ints) -> Source:
        trees = Sentences.from_arrow(self.sentences.rows_of(ids))
        return Source(trees, *links_of(self.links.rows_of(ids), self.flipped))


@dataclass(frozen=True)
class RunTables:
    language: str
    settings: ProjectionSettings
    treebank: Table
    dropped: Table
    sources: dict[str, StoredSource]  # without those whose stages have been deleted

    @classmethod
    def of(cls, out: str, metrics: Mapping[str, Any], published: str | None = None) -> "RunTables":
        """`published` is where the treebank is, if that is not yet `out`."""

        def table(folder: str, contract: Contract) -> Table:
            for start, root in (("./", out), (_JOB, absolute(out).rsplit("/", 2)[0])):
                if folder.startswith(start):
                    return Table(join(root, folder.removeprefix(start)), contract)
            return Table(folder, contract)

        sources = {
            name: StoredSource(
                table(each["sentences"], ANNOTATED),
                table(each["links"], ALIGNMENTS),
                each["flipped"],
            )
            for name, each in metrics.get("source_tables", {}).items()
        }
        return cls(
            metrics["config"]["target"],
            ProjectionSettings(**metrics["config"]["projection"]),
            Table(join(published or out, TREEBANK.name), TREEBANK),
            Table(join(published or out, DROPPED.name), DROPPED),
            {name: s for name, s in sources.items() if s.sentences.files and s.links.files},
        )


def source_tables(out: str, root: str, sources: Mapping[str, StoredSource]) -> dict[str, Any]:
    """For the metrics. A place inside `root` is relative, so that the folder can be moved."""

    def place(table: Table) -> str:
        inside = table.folder.removeprefix(f"{root}/")
        return inside if inside == table.folder else ("./" if out == root else _JOB) + inside

    return {
        name: {"sentences": place(trees), "links": place(links), "flipped": flipped}
        for name, (trees, links, flipped) in sources.items()
    }
