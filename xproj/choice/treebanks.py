"""What treebanks show of each other: which are in another scheme, and which are odd."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from xproj.trees.tags import TAG_CODES, TagSet

_FUNCTION_TAGS = (TAG_CODES["ADP"], TAG_CODES["AUX"])
_SHARED_LABELS, _OTHER_HEADS, _USUAL = 0.7, 0.5, 0.01


@dataclass(frozen=True)
class ArcKinds:
    counts: list[tuple[str, int, int, int]]  # how often a label joins a tag code to its head's
    tag_set: TagSet | None

    @cached_property
    def labels(self) -> Counter[str]:
        labels = Counter[str]()
        for label, _, _, count in self.counts:
            labels[label] += count
        return labels

    @cached_property
    def usual(self) -> set[tuple[str, int, int]]:
        """The kinds of arc that are not rare for their tag."""
        tags = Counter[int]()
        for _, tag, _, count in self.counts:
            tags[tag] += count
        return {kind[:3] for kind in self.counts if kind[3] >= _USUAL * tags[kind[1]]}

    @cached_property
    def function_heads(self) -> float:
        """Dependents for each adposition or auxiliary, up to 1. UD has next to none."""
        below = sum(count for _, _, head, count in self.counts if head in _FUNCTION_TAGS)
        own = sum(count for _, tag, _, count in self.counts if tag in _FUNCTION_TAGS)
        return min(below / (own + self.labels.total() / 20 + 1), 1)

    def shares_scheme_with(self, other: "ArcKinds") -> bool:
        """A small treebank lacks many labels, so it is enough that either has the other's."""
        shared = max(
            sum(one.labels[label] for label in two.labels) / max(one.labels.total(), 1)
            for one, two in ((self, other), (other, self))
        )
        return (
            len({self.tag_set, other.tag_set} - {None}) < 2
            and shared >= _SHARED_LABELS
            and abs(self.function_heads - other.function_heads) < _OTHER_HEADS
        )


def in_other_schemes(treebanks: Mapping[str, ArcKinds]) -> list[str]:
    """The scheme is that of the most treebanks. In a tie, it is the one with content heads."""
    peers = {
        name: {other for other in treebanks if own.shares_scheme_with(treebanks[other])} | {name}
        for name, own in treebanks.items()
    }
    usual = max(peers, key=lambda n: (len(peers[n]), -treebanks[n].function_heads), default="")
    return [name for name in treebanks if name not in peers[usual]]


def soundness(treebanks: Mapping[str, ArcKinds]) -> dict[str, float]:
    """For each, how many of the others have its arcs among their usual kinds, on average."""
    having = Counter(kind for each in treebanks.values() for kind in each.usual)
    return {
        name: sum(kind[3] * (having[kind[:3]] - (kind[:3] in own.usual)) for kind in own.counts)
        / max(own.labels.total() * (len(treebanks) - 1), 1)
        for name, own in treebanks.items()
    }
