"""What a method hands back to the runner."""

from dataclasses import dataclass, field
from typing import Any

from xproj.ensembles.combined import AnyParser
from xproj.pipeline.stages.projected_trees import ProjectedTreebank
from xproj.tagger.tagger import Tagger
from xproj.tokeniser.tokeniser import Tokeniser


@dataclass(frozen=True)
class Outcome:
    parser: AnyParser
    projected: ProjectedTreebank | None = None  # its tables are published, and its counts reported
    tagger: Tagger | None = None  # left out: the parallel corpus's, else one from [tagger]
    tokeniser: Tokeniser | None = None
    facts: dict[str, Any] = field(default_factory=dict)  # more keys for metrics.json
