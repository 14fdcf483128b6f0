"""What the head teaches the models that need no encoder: its trees, and its tags."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Floats, Stored
from xproj.encoder.trust import Trust
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.table import Table, write_table
from xproj.pipeline.corpus.samples import sample_of
from xproj.pipeline.encoder.heads import TrainedHead
from xproj.pipeline.models.files import ModelFile, learnt_part, tagger_in
from xproj.pipeline.models.parser import Data, corpus_of
from xproj.pipeline.store import Store
from xproj.pipeline.target.clusters import Classes
from xproj.pipeline.target.with_encoder.text import TargetText
from xproj.tagger.crf.training import train_crf
from xproj.trees.corpus import evenly
from xproj.trees.sentences import Sentences

_PROJECTED_WORDS = 400_000
_WORDS_TO_SEE = 500_000  # these tags are cleaner than projected ones, and bear more passes
_OTHER_TAGS, _OTHER_PROJECTED_TAGS = 0.01, 0.1  # their evidence, beside 1 for the given tag


def taught_trees(store: Store, trained: TrainedHead, text: TargetText, trust: Trust) -> Table:
    """Each arc is weighted by its probability."""

    def build(folder: str) -> None:
        prior = trust.prior(text.sentences)
        trees = trained.head().predict(text.embedded(), prior, threads=store.threads).trees
        write_table(folder, ANNOTATED, [replace(trees, ids=np.arange(len(trees))).to_arrow()])

    return store.stage("teach", build, head=trained.file, text=text, trust=trust).table(ANNOTATED)


def taught_tagger(
    store: Store,
    trees: Sequence[Data],
    tags: Sequence[str],
    corpus: Table,
    clusters: Sequence[Classes],
    projected: ModelFile | None,
    share: float,
) -> ModelFile:
    """It also learns the `projected` tagger's tags, on this share of the text."""

    def learn() -> Stored:
        text = Sentences.concat([shard.load() for each in trees for shard in corpus_of(each)])
        evidence = _evidence(text, tags, _OTHER_TAGS)
        if projected is not None and share:
            rest = sample_of(corpus, _PROJECTED_WORDS)
            rest = tagger_in(projected).tag(_some_of(rest, share))
            evidence = np.concatenate([evidence, _evidence(rest, tags, _OTHER_PROJECTED_TAGS)])
            text = Sentences.concat([text, rest])
        return train_crf(text, evidence, tags, clusters, words_to_see=_WORDS_TO_SEE).to_stored()

    inputs = {"trees": trees, "text": corpus, "projected": (projected, share), "tags": tags}
    return learnt_part(store, "tagger", "taught", learn, **inputs, clusters=clusters)


def thinned(store: Store, data: Sequence[Data], share: float) -> list[Data]:
    """This share of the sentences, with this share of their weight."""
    if share in (0, 1):
        return list(data) if share else []

    def build(folder: str) -> None:
        some = (_some_of(shard.load(), share) for each in data for shard in corpus_of(each))
        lighter = (replace(each, weights=each.weights * np.float32(share)) for each in some)
        write_table(folder, ANNOTATED, (each.to_arrow() for each in lighter))

    return [store.stage("thin", build, data=data, share=share).table(ANNOTATED)]


def _some_of(sentences: Sentences, share: float) -> Sentences:
    return sentences.take(evenly(len(sentences), ceil(share * len(sentences))))


def _evidence(text: Sentences, tags: Sequence[str], others: float) -> Floats:
    given = text.tags.fill_null("").to_numpy(zero_copy_only=False)
    return np.where(given[:, None] == pa.array(tags).to_numpy(zero_copy_only=False), 1, others)
