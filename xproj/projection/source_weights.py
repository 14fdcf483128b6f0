"""How far to trust each source for this target, and each label between two tags, from the data."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Floats, Ints
from xproj.evaluation.attachment import main_labels
from xproj.projection.soft_links import SoftLinks
from xproj.projection.sources import Source
from xproj.projection.tag_rule import convert_tags
from xproj.spelling.likeness import cognate_share, copy_of, trigrams
from xproj.trees.sentences import UNKNOWN, Sentences
from xproj.trees.tags import NO_TAG, PUNCTUATION, TAGS, TagSet

_SURE = 0.3
_USUAL_LABEL, _UNSEEN_LABEL, _UNSEEN_PAIR = 0.05, 1 / 400, 1e-4


class Emphasis(NamedTuple):
    """What each sign adds to the log of a source's weight."""

    order: float
    log_links: float
    cognates: float


# Fitted to a simulated vote on the atlas. Arcs depend on word order more than tags do.
FOR_ARCS, FOR_TAGS = Emphasis(5, 2, 0), Emphasis(3, 3, 1.5)


@dataclass(frozen=True)
class Closeness:
    order: float  # the share of the source's arcs that keep their direction in the target
    links: float  # the mean probability of a target word's likeliest link
    cognates: float = 0  # the share of its links that join words spelt much alike
    copies: float = 1  # how many of the sources are this language, or nearly


@dataclass(frozen=True)
class SourceWeights:
    sources: dict[str, Closeness]
    arcs: list[tuple[str, int, int, int]]  # how often a label joins a tag code to its head's

    @classmethod
    def of(
        cls, batches: Iterable[tuple[Sentences, Mapping[str, Source]]], tag_set: TagSet | None
    ) -> "SourceWeights":
        sums, letters = dict[str, Floats](), dict[str, Floats]()
        arcs = Counter[tuple[str, int, int]]()
        for target, sources in batches:
            for name, source in sources.items():
                links = SoftLinks.of(target, source)
                sums[name] = sums.get(name, 0) + _signs(target, source.sentences, links)
                if name not in letters and source.sentences.words:
                    letters[name] = trigrams(source.sentences.forms)
                trees = source.sentences.take(links.faults == 0)
                arcs.update(arc_counts(convert_tags(trees, tag_set) if tag_set else trees))
        copies = {
            name: 1 + sum(copy_of(own, letters[other]) for other in letters if other != name)
            for name, own in letters.items()
        }
        closeness = {
            name: Closeness(
                float((kept + 1) / (compared + 2)),
                float((linked + 1) / (words + 2)),
                float(cognates / (linked + 1)),
                copies.get(name, 1),
            )
            for name, (kept, compared, linked, words, cognates) in sums.items()
        }
        return cls(closeness, [(*kind, count) for kind, count in sorted(arcs.items())])

    def weights(self, emphasis: Emphasis | None) -> dict[str, float]:
        """The closest source has 1; with no `emphasis`, all have. Copies share one weight."""
        if emphasis is None:
            return dict.fromkeys(self.sources, 1.0)
        scores = {
            name: np.dot(emphasis, (c.order, np.log(c.links), c.cognates)) - np.log(c.copies)
            for name, c in self.sources.items()
        }
        return {name: float(np.exp(score - max(scores.values()))) for name, score in scores.items()}

    def plausibility(self, labels: list[str]) -> Floats:
        """[label, tag, head's tag]: 1 for a label that the sources often use there, down to near 0.

        This is how the scheme's own rules get in: that a function word has no dependents, and
        that an adjective is no subject.
        """
        counts, places = (
            np.zeros((len(labels) + 1, len(TAGS), len(TAGS))),
            {name: n for n, name in enumerate(labels)},
        )
        for label, tag, head, count in self.arcs:
            counts[places.get(label, -1), tag, head] += count
        prior = _UNSEEN_PAIR * counts.sum() + 1e-9
        shares = (counts + prior * _UNSEEN_LABEL) / (counts.sum(axis=0) + prior)
        table = np.minimum(shares / _USUAL_LABEL, 1)[:-1]
        table[:, NO_TAG, :] = 1  # a word with no tag is no evidence against its arc
        return np.asarray(table, np.float32)


def head_tags(trees: Sentences) -> Ints:
    """The tag code of each word's head; NO_TAG for the root."""
    return np.where(
        trees.head_places < 0, NO_TAG, trees.tag_codes[trees.head_places.clip(0, trees.words - 1)]
    )


def _signs(target: Sentences, trees: Sentences, links: SoftLinks) -> Floats:
    partners, sure = links.of_source.words, links.of_source.probabilities > _SURE
    is_word = ~np.asarray(pc.is_in(trees.tags, pa.array(PUNCTUATION)))
    words = np.flatnonzero(sure & is_word & (trees.head_places >= 0))
    heads = trees.head_places[words]
    compared = sure[heads] & (partners[words] != partners[heads])
    kept = compared & ((words < heads) == (partners[words] < partners[heads]))
    ours, linked = np.flatnonzero(sure & is_word), links.of_target.probabilities.sum()
    cognates = cognate_share(target.forms.take(partners[ours]), trees.forms.take(ours))
    sums = kept.sum(), compared.sum(), linked, links.present.sum(), cognates * linked
    return np.array(sums, np.float64)


def arc_counts(trees: Sentences) -> dict[tuple[str, int, int], int]:
    arcs = pa.table({"label": main_labels(trees), "tag": trees.tag_codes, "head": head_tags(trees)})
    groups = arcs.filter(trees.heads != UNKNOWN).group_by(arcs.schema.names, use_threads=False)
    return {
        (r["label"], r["tag"], r["head"]): r["count_all"]
        for r in groups.aggregate([([], "count_all")]).to_pylist()
    }
