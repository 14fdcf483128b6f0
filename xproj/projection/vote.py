"""Let several sources vote on each word's head (Lacroix et al. 2016; Rasooli and Collins 2015).

Arcs are taken from the most votes down, and skipped if the word has a head already or no
projective tree could hold them. Among equal votes the shorter arc goes first (a root arc has
length 0), then the earlier word, then the earlier head. An arc's label is its voters' commonest,
and on a tie that of the voter listed first.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Bools, Ints
from xproj.base.kernels import inline, kernel
from xproj.trees.projectivity import can_attach
from xproj.trees.sentences import MAX_WORDS, ROOT, UNKNOWN, Sentences

_NO_LABEL = -1
_SPAN = MAX_WORDS + 1


class Vote(NamedTuple):
    sentences: Sentences  # with the winning heads and labels
    agreed: Bools  # [voter, word]: whether the voter proposed the winning arc
    most_votes: Ints  # for each word, the votes of its best supported arc, chosen or not


def vote(voters: Sequence[Sentences], *, on_labels: bool = False, min_votes: int = 1) -> Vote:
    """Each voter is the same sentences with its own partial trees. Every result is completable.

    Sentences of over `MAX_WORDS` words get no arcs.
    """
    encoded = pa.concat_arrays([voter.labels for voter in voters]).dictionary_encode()
    proposed = np.stack([voter.heads for voter in voters])
    labels = np.array(encoded.indices.fill_null(_NO_LABEL), np.int32).reshape(proposed.shape)
    heads, winning_labels, agreed, most_votes = _vote(
        voters[0].offsets, proposed, labels, on_labels, min_votes
    )
    names = encoded.dictionary.take(pa.array(winning_labels, mask=winning_labels == _NO_LABEL))
    return Vote(replace(voters[0], heads=heads, labels=names), agreed, most_votes)


@kernel
def _vote(
    offsets: Ints, proposed: Ints, labels: Ints, on_labels: bool, min_votes: int
) -> tuple[Ints, Ints, Bools, Ints]:
    voters, words = proposed.shape
    heads = np.full(words, UNKNOWN, np.int32)
    winning_labels = np.full(words, _NO_LABEL, np.int32)
    agreed = np.zeros((voters, words), np.bool_)
    most_votes = np.zeros(words, np.int32)
    queue = np.empty(voters * MAX_WORDS, np.int64)

    for sentence in range(len(offsets) - 1):
        start, end = offsets[sentence], offsets[sentence + 1]
        if end - start > MAX_WORDS:
            continue
        queued = 0
        for at in range(start, end):
            for voter in range(voters):
                votes = _votes_if_first(proposed, labels, on_labels, voter, at)
                most_votes[at] = max(most_votes[at], votes)
                if votes >= min_votes:
                    word, head = at - start + 1, proposed[voter, at]
                    length = 0 if head == ROOT else abs(head - word)
                    rank = (((voters - votes) * _SPAN + length) * _SPAN + word) * _SPAN + head
                    _enqueue(queue, queued, rank * voters + voter)
                    queued += 1

        tree = heads[start:end]
        for place in range(queued):
            rank, first = divmod(queue[place], voters)
            word, head = rank // _SPAN % _SPAN, rank % _SPAN
            if tree[word - 1] == UNKNOWN and can_attach(tree, word, head):
                tree[word - 1] = head
                at = start + word - 1
                for voter in range(voters):
                    agreed[voter, at] = _agree(proposed, labels, on_labels, first, voter, at)
                winning_labels[at] = _commonest_label(labels, agreed, at)
    return heads, winning_labels, agreed, most_votes


@inline
def _agree(proposed: Ints, labels: Ints, on_labels: bool, one: int, other: int, at: int) -> bool:
    same_label = not on_labels or labels[one, at] == labels[other, at]
    return bool(proposed[one, at] == proposed[other, at] and same_label)


@inline
def _votes_if_first(proposed: Ints, labels: Ints, on_labels: bool, voter: int, at: int) -> int:
    """The votes for this voter's arc; 0 if it has none, or an earlier voter has the same."""
    if proposed[voter, at] == UNKNOWN:
        return 0
    votes = 0
    for other in range(len(proposed)):
        if _agree(proposed, labels, on_labels, voter, other, at):
            if other < voter:
                return 0
            votes += 1
    return votes


@inline
def _enqueue(queue: Ints, place: int, rank: int) -> None:
    while place > 0 and queue[place - 1] > rank:
        queue[place] = queue[place - 1]
        place -= 1
    queue[place] = rank


@inline
def _commonest_label(labels: Ints, agreed: Bools, at: int) -> int:
    best, most = _NO_LABEL, 0
    for voter in range(len(labels)):
        if agreed[voter, at] and labels[voter, at] != _NO_LABEL:
            count = 0
            for other in range(voter, len(labels)):
                count += agreed[other, at] and labels[other, at] == labels[voter, at]
            if count > most:
                best, most = labels[voter, at], count
    return best
