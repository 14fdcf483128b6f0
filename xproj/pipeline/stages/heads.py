"""The encoder's head: trained on the sources, on any gold sample, and on the target's text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from xproj.base.arrays import Stored
from xproj.encoder.budget import shared_out, spread
from xproj.encoder.embedded import Embedded
from xproj.encoder.settings import Schedule
from xproj.encoder.trust import Trust
from xproj.formats.model_file import read_parts
from xproj.pipeline.inputs.encoder import ChosenEncoder
from xproj.pipeline.run import Run
from xproj.pipeline.stages.encoded_target import TargetText
from xproj.pipeline.stages.model_part import learnt_part
from xproj.pipeline.stages.vectors import EncodedText, encoded
from xproj.spark.models import ModelFile
from xproj.tagger.listed import TagList
from xproj.trees.sentences import Sentences
from xproj.trees.tags import UD_TAGS, UDT_TAGS, TagSet

if TYPE_CHECKING:
    from xproj.encoder.head import Head

_READ_OWN_TAGS = 0.7


@dataclass(frozen=True)
class TrainedHead:
    """A head, with the gold trees and the schedule that later training goes on with."""

    file: ModelFile
    sources: Sequence[EncodedText]
    schedule: Schedule
    sample: EncodedText | None = None
    listed: TagList = field(default_factory=TagList)

    def stored(self) -> Stored:
        settings, arrays = read_parts(self.file.path)["head"]
        return Stored(settings | {"listed": self.listed.entries}, arrays)

    def head(self) -> "Head":
        from xproj.encoder.head import Head

        return Head.from_stored(self.stored())


def source_head(
    run: Run,
    encoder: ChosenEncoder,
    treebanks: Mapping[str, Sentences],
    tag_set: TagSet | None,
    has_own_tags: bool,
) -> TrainedHead:
    """It is not told the target, so that targets with the same sources share it."""
    each = shared_out([t.words for t in treebanks.values()], run.config.encoder.treebank_words)
    sources = [
        encoded(run, encoder, f"treebank-{code}", spread(trees, each))
        for code, trees in treebanks.items()
    ]
    tags = UDT_TAGS if tag_set == "udt" else UD_TAGS
    schedule = Schedule(run.config.parser.seed, run.threads)
    schedule = schedule._replace(read_tags=_READ_OWN_TAGS) if has_own_tags else schedule

    def learn() -> Stored:
        from xproj.encoder.training import train_head

        return train_head(_embedded(sources), tags, schedule, "head-sources").to_stored()

    file = learnt_part(run, "head", "sources", learn, sources=sources, settings=(tags, schedule))
    return TrainedHead(file, sources, schedule)


def sample_head(run: Run, start: TrainedHead, text: TargetText, sample: EncodedText) -> TrainedHead:
    def learn() -> Stored:
        from xproj.encoder.self_training import with_sample

        gold = sample.embedded(text.scale())
        return with_sample(start.head(), _embedded(start.sources), gold, start.schedule).to_stored()

    file = learnt_part(run, "head", "sample", learn, start=start, text=text, sample=sample)
    return replace(start, file=file, sample=sample)


def measured_trust(
    run: Run, trained: TrainedHead, text: TargetText, projection_las: float | None
) -> Trust:
    """`projection_las` is an estimate, or None if nothing was projected."""

    def build(folder: str) -> Trust:
        parsed = trained.head().predict(text.embedded(), threads=run.threads).trees
        return Trust.of(parsed, None if projection_las is None else text.sentences, projection_las)

    inputs = {"head": trained.file, "text": text, "projection": projection_las}
    return run.stage_with(Trust, "trust", build, **inputs).facts


def target_head(run: Run, start: TrainedHead, text: TargetText, trust: Trust) -> TrainedHead:
    def learn() -> Stored:
        from xproj.encoder.self_training import self_trained

        sample = start.sample.embedded(text.scale()) if start.sample else None
        texts = _embedded(start.sources), text.embedded(), sample
        ballot = trust.ballot(text.sentences)
        return self_trained(start.head(), *texts, ballot, start.schedule).to_stored()

    inputs = {"start": start, "text": text, "trust": (trust.weight, trust.agreement is None)}
    return replace(start, file=learnt_part(run, "head", run.config.target, learn, **inputs))


def _embedded(sources: Sequence[EncodedText]) -> list[Embedded]:
    return [source.embedded(treebank=number) for number, source in enumerate(sources, 1)]
