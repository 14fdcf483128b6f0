"""The head goes on to learn from any gold sample, and from its own parses of the target's text."""

from dataclasses import replace

from xproj.base.arrays import Stored
from xproj.encoder.trust import Trust
from xproj.pipeline.encoder.heads import TrainedHead, embedded_sources
from xproj.pipeline.encoder.vectors import EncodedText
from xproj.pipeline.models.files import learnt_part
from xproj.pipeline.store import Store
from xproj.pipeline.target.with_encoder.text import TargetText


def sample_head(
    store: Store, start: TrainedHead, text: TargetText, sample: EncodedText
) -> TrainedHead:
    def learn() -> Stored:
        from xproj.encoder.self_training import with_sample

        gold, sources = sample.embedded(text.scale()), embedded_sources(start.sources)
        return with_sample(start.head(), sources, gold, start.schedule).to_stored()

    file = learnt_part(store, "head", "sample", learn, start=start, text=text, sample=sample)
    return replace(start, file=file, sample=sample)


def measured_trust(
    store: Store, trained: TrainedHead, text: TargetText, projection_las: float | None
) -> Trust:
    """`projection_las` is an estimate, or None if nothing was projected."""

    def build(folder: str) -> Trust:
        parsed = trained.head().predict(text.embedded(), threads=store.threads).trees
        return Trust.of(parsed, None if projection_las is None else text.sentences, projection_las)

    inputs = {"head": trained.file, "text": text, "projection": projection_las}
    return store.stage_with(Trust, "trust", build, **inputs).facts


def target_head(
    store: Store, language: str, start: TrainedHead, text: TargetText, trust: Trust
) -> TrainedHead:
    def learn() -> Stored:
        from xproj.encoder.self_training import self_trained

        sample = start.sample.embedded(text.scale()) if start.sample else None
        texts = embedded_sources(start.sources), text.embedded(), sample
        prior = trust.prior(text.sentences)
        return self_trained(start.head(), *texts, prior, start.schedule).to_stored()

    inputs = {"start": start, "text": text, "trust": (trust.weight, trust.agreement is None)}
    return replace(start, file=learnt_part(store, "head", language, learn, **inputs))
