"""The target's tagger, from the weighted evidence of all its links."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from xproj.adaptation.tagger import constrained_evidence, generalised
from xproj.base.arrays import Floats, Ints, Stored
from xproj.config.root import Config
from xproj.formats.tables.table import Table
from xproj.pipeline.corpus.parallel import Parallel
from xproj.pipeline.corpus.samples import linked_sample, sample_of
from xproj.pipeline.models.files import ModelFile, learnt_part
from xproj.pipeline.store import Store
from xproj.pipeline.target.clitics import found_clitics
from xproj.pipeline.target.clusters import tagger_clusters
from xproj.pipeline.target.source_weights import source_weights
from xproj.pipeline.target.tags import no_tags
from xproj.projection.clitics import Clitic, with_clitics_split
from xproj.projection.source_weights import FOR_TAGS, SourceWeights
from xproj.projection.sources import Source
from xproj.projection.tag_evidence import SourceTags, tag_evidence
from xproj.tagger.crf.training import train_crf
from xproj.tagger.listed import TagList, headwords
from xproj.tagger.unseen.self_training import self_trained
from xproj.tagger.unseen.tag_counts import TagCounts
from xproj.trees.corpus import spread_sentences
from xproj.trees.sentences import Sentences
from xproj.trees.tags import UD_TAGS, UDT_TAGS, one_hot

_MOST_SENTENCES, _LENDING_SENTENCES = 40_000, 8000
_GOLD_DOUBT = 0.01


def crf_tagger(
    store: Store, config: Config, parallel: Parallel, listed: TagList | None = None
) -> ModelFile:
    texts, tags = parallel.texts, UDT_TAGS if parallel.tag_set == "udt" else UD_TAGS

    def from_links() -> tuple[SourceWeights, list[Clitic]]:
        fit = source_weights(store, parallel)
        return fit, found_clitics(store, parallel, fit) if config.consensus.clitics else []

    found, clusters = store.both(from_links, lambda: tagger_clusters(store, config.clusters, texts))
    fit, clitics = found
    weights = fit.weights(FOR_TAGS if config.consensus.weigh_sources else None)
    copies = {code: each.copies for code, each in fit.sources.items()}
    more_words = config.monolingual.self_trained_words
    written = parallel.monolingual_as_written if more_words else None

    def learn() -> Stored:
        text, by_source = _source_tags(linked_sample(parallel, _MOST_SENTENCES), tags)
        if not any(each.confidences.any() for each in by_source.values()):
            raise no_tags(parallel.language)
        evidence = tag_evidence(_forms(text), by_source, weights, tags, copies)
        text, evidence = _also_with_clitics_split(text, evidence, clitics, tags)
        text, evidence = _with_gold(text, evidence, parallel.relatives, tags)
        evidence = constrained_evidence(evidence, text, listed, tags) if listed else evidence
        tagger = train_crf(text, evidence, tags, clusters)
        more = sample_of(texts[1], more_words) if written else Sentences.of([])
        if listed:
            tagger = generalised(tagger, Sentences.concat([text, more]), listed)
        if written and more.words:
            forms = Sentences.from_arrow(written.only("forms").rows_of(more.ids)).forms
            lenders = [_tag_counts(trees, tags) for trees in parallel.sources.values()]
            tagger = self_trained(tagger, text, more, forms, lenders)
        return tagger.to_stored()

    inputs = {
        **parallel.aligned,
        "text": (texts, written),
        "relatives": parallel.relatives,
        "weights": (weights, copies),
        "clusters": clusters,
        "settings": (tags, more_words, clitics),
    }
    if listed:
        return learnt_part(store, "tagger", "listed", learn, **inputs, wordlist=listed)
    return learnt_part(store, "tagger", parallel.language, learn, **inputs)


def _tag_counts(trees: Table, tags: Sequence[str]) -> TagCounts:
    corpus = trees.only("forms", "tags").corpus()
    return TagCounts.of_tagged(spread_sentences(corpus, _LENDING_SENTENCES), tags)


def _source_tags(
    linked: Iterable[tuple[Sentences, Mapping[str, Source]]], tags: Sequence[str]
) -> tuple[Sentences, dict[str, SourceTags]]:
    batches, parts = [], defaultdict[str, list[SourceTags]](list)
    for words, sources in linked:
        batches.append(words)
        for name, source in sources.items():
            parts[name].append(SourceTags.of(words, source, tags))
    by_source = {
        n: SourceTags(*map(np.concatenate, zip(*own, strict=True))) for n, own in parts.items()
    }
    return Sentences.concat(batches), by_source


def _also_with_clitics_split(
    text: Sentences, evidence: Floats, clitics: Sequence[Clitic], tags: Sequence[str]
) -> tuple[Sentences, Floats]:
    split, origins = with_clitics_split(text, clitics)
    of_split = evidence[origins]
    of_split[origins < 0] = one_hot(split.tags.filter(origins < 0), tags) + 1e-3
    return Sentences.concat([text, split]), np.concatenate([evidence, of_split])


def _with_gold(
    text: Sentences, evidence: Floats, treebanks: Sequence[Table], tags: Sequence[str]
) -> tuple[Sentences, Floats]:
    gold = Sentences.concat([each.sentences() for each in treebanks])
    own = one_hot(gold.tags, tags) + _GOLD_DOUBT
    return Sentences.concat([text, gold]), np.concatenate([evidence, own])


def _forms(text: Sentences) -> Ints:
    return np.asarray(headwords(text.forms).dictionary_encode().indices)
