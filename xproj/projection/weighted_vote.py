"""Project arcs by their links' probabilities, and let weighted sources vote (Agić et al. 2016).

Every link counts, many-to-one too: where several source words link to one target word, the arcs
among them vanish, and the one that leaves them is that word's. An arc's support is the weighted
mean, over the sources that have the sentence, of its two links' probabilities times the
plausibility of its label. Arcs are taken from the best supported down, if a projective tree can
still hold them.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools, Floats, Ints
from xproj.base.kernels import kernel
from xproj.evaluation.attachment import main_labels
from xproj.projection.filters import drop_reasons
from xproj.projection.project import Projected
from xproj.projection.reasons import Headless
from xproj.projection.settings import FilterSettings
from xproj.projection.soft_links import SoftLinks
from xproj.projection.source_weights import Emphasis, SourceWeights
from xproj.projection.sources import Source
from xproj.trees.projectivity import can_attach
from xproj.trees.sentences import MAX_WORDS, ROOT, UNKNOWN, Sentences
from xproj.trees.tags import NO_TAG

_LEAST_SUPPORT, _FULL_SUPPORT = 0.05, 0.3  # for an arc to be kept; for it to have weight 1


class _Proposals(NamedTuple):
    words: Ints
    heads: Ints  # places in the per-word columns; -1 for the root
    labels: Ints
    support: Floats
    sources: Ints


def project_weighted(
    target: Sentences,
    sources: Mapping[str, Source],
    *,
    fit: SourceWeights,
    emphasis: Emphasis | None,
    filters: FilterSettings,
) -> Projected:
    weights = fit.weights(emphasis)
    links = [SoftLinks.of(target, source) for source in sources.values()]
    own_labels = [main_labels(source.sentences) for source in sources.values()]
    labels = pc.unique(pa.concat_arrays(own_labels)).sort()
    parts = [
        _proposals(
            sources[name].sentences,
            links[n],
            np.asarray(pc.index_in(own_labels[n], labels)),
            weights[name],
            n,
        )
        for n, name in enumerate(sources)
    ]
    proposed = _Proposals(*map(np.concatenate, zip(*parts, strict=True)))
    head_tags = np.where(proposed.heads < 0, NO_TAG, target.tag_codes[proposed.heads])
    plausibility = fit.plausibility(labels.to_pylist())[
        proposed.labels, target.tag_codes[proposed.words], head_tags
    ]
    voting = sum(weights[name] * each.present for name, each in zip(sources, links, strict=True))
    support = proposed.support * plausibility / np.asarray(voting)[proposed.words]
    trees, won, agreed = _decoded(target, proposed._replace(support=support), labels, len(sources))

    headless = np.where(np.asarray(voting) > 0, Headless.UNALIGNED, Headless.NO_SOURCE).astype(
        np.int8
    )
    for each in links:
        headless[each.target] = Headless.HEAD_UNALIGNED
    headless[proposed.words] = Headless.TOO_FEW_VOTES
    headless[proposed.words[support >= _LEAST_SUPPORT]] = Headless.BREAKS_PROJECTIVITY
    headless[trees.heads != UNKNOWN] = Headless.ATTACHED
    faults = np.stack([each.faults for each in links])
    sentence_of = np.repeat(np.arange(len(target)), target.lengths)
    scores = np.bincount(sentence_of, won, len(target)) / np.maximum(target.lengths, 1)
    return Projected(
        trees, list(sources), agreed, headless, drop_reasons(trees, filters, faults), faults, scores
    )


def _proposals(
    trees: Sentences, links: SoftLinks, labels: Ints, weight: float, source: int
) -> _Proposals:
    above, is_root = trees.head_places[links.source], trees.heads[links.source] == ROOT
    heads = np.where(is_root, -1, links.of_source.words[above])
    of_head = np.where(is_root, 1, links.of_source.probabilities[above] * (above >= 0))
    kept = (of_head > 0) & (heads != links.target)
    support = weight * links.probabilities * of_head
    columns = links.target, heads, labels[links.source], support, np.full(len(heads), source)
    return _Proposals(*(column[kept] for column in columns))


def _decoded(
    target: Sentences, proposed: _Proposals, labels: pa.StringArray, sources: int
) -> tuple[Sentences, Floats, Bools]:
    """The trees; each word's support; and for each source and word, whether it proposed the arc."""
    starts = np.repeat(target.offsets[:-1], target.lengths)
    numbers = np.where(proposed.heads < 0, ROOT, proposed.heads - starts[proposed.words] + 1)
    span = int(target.lengths.max(initial=0)) + 1
    arcs, arc_of = np.unique(proposed.words * span + numbers, return_inverse=True)
    (words, heads), support = np.divmod(arcs, span), np.bincount(arc_of, proposed.support)
    sentences = np.searchsorted(target.offsets, words, "right") - 1
    usable = np.flatnonzero((support >= _LEAST_SUPPORT) & (target.lengths[sentences] <= MAX_WORDS))
    order = usable[np.argsort(-support[usable], kind="stable")]
    chosen = _attach(target.offsets, sentences[order], words[order], heads[order])

    agrees = chosen[proposed.words] == numbers
    winners = _Proposals(*(column[agrees] for column in proposed))
    by_label = np.zeros((target.words, len(labels) + 1), np.float32)
    np.add.at(by_label, (winners.words, winners.labels), winners.support)
    names = labels.take(pa.array(by_label.argmax(axis=1), mask=chosen == UNKNOWN))
    agreed, won = np.zeros((sources, target.words), np.bool_), by_label.sum(axis=1)
    agreed[winners.sources, winners.words] = True
    weights = np.where(chosen == UNKNOWN, 1, np.minimum(won / _FULL_SUPPORT, 1)).astype(np.float32)
    names = pc.if_else(pc.equal(names, "_"), None, names)
    return replace(target, heads=chosen, labels=names, weights=weights), won, agreed


@kernel
def _attach(offsets: Ints, sentences: Ints, words: Ints, heads: Ints) -> Ints:
    chosen = np.full(offsets[-1], UNKNOWN, np.int32)
    for arc in range(len(words)):
        start, end = offsets[sentences[arc]], offsets[sentences[arc] + 1]
        if chosen[words[arc]] == UNKNOWN and can_attach(
            chosen[start:end], words[arc] - start + 1, heads[arc]
        ):
            chosen[words[arc]] = heads[arc]
    return chosen
