"""KLcpos3: how far a source's tag trigrams are from the target's (Rosa and Žabokrtský 2015)."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Ints
from xproj.trees.sentences import Sentences
from xproj.trees.tags import NO_TAG, TAGS

BOUNDARY = len(TAGS)
SYMBOLS = BOUNDARY + 1
_SHARPNESS = 4  # the paper weighs a source by KLcpos3 to the power -4
_LEAST_DIVERGENCE = 1e-3  # so that a source identical to the target has a finite weight


class RankedSource(NamedTuple):
    name: str
    divergence: float
    weight: float  # the weights of a ranking sum to 1


def tag_trigrams(batches: Iterable[Sentences]) -> Ints:
    """Counts of (previous, own, next) tags over the words whose three tags are known."""
    counts = np.zeros(SYMBOLS**3, np.int64)
    for batch in batches:
        own = batch.tag_codes.astype(np.int64)
        previous, following = np.roll(own, 1), np.roll(own, -1)
        filled = batch.lengths > 0
        previous[batch.offsets[:-1][filled]] = BOUNDARY
        following[batch.offsets[1:][filled] - 1] = BOUNDARY
        known = (previous != NO_TAG) & (own != NO_TAG) & (following != NO_TAG)
        trigrams = (previous * SYMBOLS + own) * SYMBOLS + following
        counts += np.bincount(trigrams[known], minlength=len(counts))
    return counts


def klcpos3(target: Ints, source: Ints) -> float:
    """KL(target || source) in nats. A target trigram that the source lacks is counted once."""
    seen = target > 0
    source = np.where(seen, np.maximum(source, 1), source)
    in_target, in_source = target[seen] / target.sum(), source[seen] / source.sum()
    return float(np.sum(in_target * np.log(in_target / in_source)))


def rank_sources(target: Ints, sources: Mapping[str, Ints]) -> list[RankedSource]:
    """The sources, closest first, given everyone's `tag_trigrams`."""
    divergences = {name: klcpos3(target, counts) for name, counts in sources.items()}
    weights = {name: max(kl, _LEAST_DIVERGENCE) ** -_SHARPNESS for name, kl in divergences.items()}
    total = sum(weights.values())
    ranking = [RankedSource(name, kl, weights[name] / total) for name, kl in divergences.items()]
    return sorted(ranking, key=lambda source: source.divergence)
