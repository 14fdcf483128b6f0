"""The target's tagger, from the weighted evidence of all its links."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow.compute as pc

from xproj.arrays import Ints, Stored
from xproj.errors import InputError
from xproj.formats.tables import Table
from xproj.perceptron.words import fold
from xproj.pipeline.inputs.corpus_samples import linked_sample, sample_of
from xproj.pipeline.parallel import Linked
from xproj.pipeline.run import Run
from xproj.pipeline.stages.clitics import found_clitics
from xproj.pipeline.stages.clusters import induced_clusters, target_clusters
from xproj.pipeline.stages.model_part import learnt_part
from xproj.pipeline.stages.source_weights import source_weights
from xproj.projection.clitics import with_clitics_split
from xproj.projection.source_weights import FOR_TAGS
from xproj.projection.tag_evidence import Heard, by_form, tag_evidence
from xproj.spark.models import ModelFile
from xproj.tagger.crf.training import train_crf
from xproj.trees.sentences import Sentences
from xproj.trees.tags import UD_TAGS, UDT_TAGS, TagSet

_MOST_SENTENCES, _COARSE_CLASSES = 40_000, 64


def crf_tagger(
    run: Run,
    texts: Sequence[Table],
    trees: Mapping[str, Table],
    links: Mapping[str, Linked],
    tag_set: TagSet | None,
) -> ModelFile:
    """`texts` are the target's side of the corpus, then any monolingual text."""
    config, tags = run.config, UDT_TAGS if tag_set == "udt" else UD_TAGS
    fit = source_weights(run, texts[0], trees, links, tag_set)
    weights = fit.weights(FOR_TAGS if config.consensus.weigh_sources else None)
    clitics = found_clitics(run, texts[0], trees, links, fit)
    clusters, more_words = crf_clusters(run, texts), config.monolingual.self_trained_words

    def learn() -> Stored:
        batches, parts = [], []
        for words, sources in linked_sample(texts[0], trees, links, _MOST_SENTENCES):
            batches.append(words)
            parts.append([Heard.of(words, source, tags) for source in sources.values()])
        heard = {
            name: Heard(*map(np.concatenate, zip(*own, strict=True)))
            for name, own in zip(links, zip(*parts, strict=True), strict=True)
        }
        if not any(each.confidences.any() for each in heard.values()):
            cause = f"no link carried a tag to {config.target}"
            raise InputError(cause, "Give more parallel text, or tagged text under [tagger].")
        text = Sentences.concat(batches)
        evidence = tag_evidence(_forms(text), heard, weights, tags)
        split, origins = with_clitics_split(text, clitics)
        of_split = evidence[origins]
        is_its_tag = np.array(split.tags.filter(origins < 0).to_pylist(), str)[:, None] == np.array(
            tags
        )
        of_split[origins < 0] = is_its_tag + 1e-3
        text, evidence = Sentences.concat([text, split]), np.concatenate([evidence, of_split])
        tagger = train_crf(text, evidence, tags, clusters)
        if len(texts) > 1 and more_words:
            # Self-training: what a form's contexts say together becomes evidence for each use.
            more = sample_of(texts[1], more_words)
            pooled = by_form(forms := _forms(more), tagger.marginals(more))[forms]
            evidence = np.concatenate([evidence, pooled / pooled.max(axis=1, keepdims=True) + 0.02])
            tagger = train_crf(Sentences.concat([text, more]), evidence, tags, clusters)
        return tagger.to_stored()

    inputs = {
        "text": texts,
        "sources": trees,
        "links": links,
        "weights": weights,
        "clusters": clusters,
    }
    return learnt_part(
        run, "tagger", config.target, learn, **inputs, settings=(tags, more_words, clitics)
    )


def crf_clusters(run: Run, texts: Sequence[Table]) -> tuple[dict[str, str] | None, ...]:
    coarse = induced_clusters(run, texts, _COARSE_CLASSES) if run.config.clusters.induce else None
    return coarse, target_clusters(run, texts)


def _forms(text: Sentences) -> Ints:
    return np.asarray(fold(pc.replace_substring(text.forms, "’", "'")).dictionary_encode().indices)
