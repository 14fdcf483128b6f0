"""What a method hands back to the runner."""

from dataclasses import dataclass, field
from typing import Any

from xproj.encoder.parser import EncoderParser
from xproj.formats.tables.table import Table
from xproj.morphology.analyser import Analyser
from xproj.pipeline.inputs.encoder import ChosenEncoder
from xproj.pipeline.stages.projected_trees import ProjectedTreebank
from xproj.spark.models import ModelFile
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
