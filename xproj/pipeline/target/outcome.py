"""What a method hands back to the runner."""

from dataclasses import dataclass, field
from typing import Any

from xproj.encoder.parser import EncoderParser
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.treebank import DROPPED, REVISED, TREEBANK
from xproj.formats.tables.contract import Contract
from xproj.formats.tables.table import Table
from xproj.morphology.analyser import Analyser
from xproj.pipeline.encoder.choice import ChosenEncoder
from xproj.pipeline.models.files import ModelFile
from xproj.pipeline.target.projection import ProjectedTreebank
from xproj.trees.protocols import AnyParser


@dataclass(frozen=True)
class OnEncoder:
    encoder: ChosenEncoder
    alone: EncoderParser  # from gold trees only
    best: EncoderParser | None  # None if the perceptron is the better parser
    facts: dict[str, Any]


@dataclass(frozen=True)
class Outcome:
    parser: AnyParser
    projected: ProjectedTreebank | None = None  # its tables are published, and its counts reported
    revised: Table | None = None  # the trees that the parser learnt from, if not as projected
    facts: dict[str, Any] = field(default_factory=dict)  # more keys for metrics.json
    tagger: ModelFile | None = None  # these two, if not the corpus's
    tokeniser: ModelFile | None = None
    on_encoder: OnEncoder | None = None
    analyser: Analyser | None = None  # if not that of [tagger]'s text

    @property
    def tables(self) -> dict[Contract, tuple[Table, ...]]:
        """What is published."""
        if (projected := self.projected) is None:
            return {}
        tables = {
            TREEBANK: (projected.treebank,),
            DROPPED: projected.dropped,
            REJECTS: projected.rejects,
        }
        return tables | ({REVISED: (self.revised,)} if self.revised else {})

    @property
    def counts(self) -> dict[str, Any]:
        if (projected := self.projected) is None:
            return {"sentences": 0, "kept": 0, "dropped": {}, "set_aside": {}}
        counts = {"sentences": projected.sentences, "kept": projected.kept}
        return {**counts, "dropped": projected.drops, "set_aside": projected.set_aside}
