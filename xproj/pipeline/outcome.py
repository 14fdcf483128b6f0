"""What a method hands back to the runner."""

from dataclasses import dataclass, field
from typing import Any

from xproj.formats.tables import Table
from xproj.pipeline.stages.projected_trees import ProjectedTreebank
from xproj.protocols import AnyParser


@dataclass(frozen=True)
class Outcome:
    parser: AnyParser
    projected: ProjectedTreebank | None = None  # its tables are published, and its counts reported
    revised: Table | None = None  # the trees that the parser learnt from, if not as projected
    facts: dict[str, Any] = field(default_factory=dict)  # more keys for metrics.json
