"""One tree from several parses of the same sentence, by weighted vote (Sagae and Lavie 2006)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Floats, Ints
from xproj.base.kernels import kernel
from xproj.trees.sentences import UNKNOWN, Sentences
from xproj.trees.spanning_tree import spanning_tree


def vote_trees(parses: Sequence[Sentences], weights: Sequence[float]) -> Sentences:
    """The trees with most weight behind their arcs; an arc's backers then vote on its label.

    The result has one root and may be non-projective.
    """
    first, votes = parses[0], np.array(weights, np.float64)
    heads = np.stack([parse.heads for parse in parses])
    if (heads == UNKNOWN).any():
        raise ValueError("only complete parses can vote")
    winners = _winning_heads(heads, first.offsets, votes)

    labels = pa.concat_arrays([parse.labels for parse in parses])
    codes = labels.dictionary_encode().indices.fill_null(-1).to_numpy().reshape(heads.shape)
    backing = (heads == winners) * votes[:, None]
    support = np.stack([(backing * (codes == own)).sum(axis=0) for own in codes])
    chosen = np.where(heads == winners, support, -1).argmax(axis=0)
    places = chosen * first.words + np.arange(first.words)
    return replace(first, heads=winners, labels=labels.take(places))


@kernel
def _winning_heads(heads: Ints, offsets: Ints, votes: Floats) -> Ints:
    voters = len(votes)
    winners = np.empty(heads.shape[1], np.int32)
    for s in range(len(offsets) - 1):
        start, length = offsets[s], offsets[s + 1] - offsets[s]
        arc_words = np.empty(length * voters, np.int32)
        arc_heads = np.empty(length * voters, np.int32)
        arc_votes = np.zeros(length * voters)
        arcs = 0
        for word in range(length):
            first_arc = arcs
            for voter in range(voters):
                head, arc = heads[voter, start + word], first_arc
                while arc < arcs and arc_heads[arc] != head:
                    arc += 1
                arcs = max(arcs, arc + 1)
                arc_words[arc], arc_heads[arc] = word + 1, head
                arc_votes[arc] += votes[voter]
        tree = spanning_tree(length, arc_words[:arcs], arc_heads[:arcs], arc_votes[:arcs])
        for word in range(length):
            winners[start + word] = arc_heads[tree[word]]
    return winners
