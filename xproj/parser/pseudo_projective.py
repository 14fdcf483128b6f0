"""Pseudo-projective trees, in the Head scheme of Nivre and Nilsson (2005).

A crossing arc is lifted to the head's head, and its label records the label of the head it left.
"""

from collections import deque
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools, Ints
from xproj.base.kernels import kernel, wide
from xproj.trees.projectivity import dominates
from xproj.trees.sentences import ROOT, UNKNOWN, Sentences

_MARK = "\t"  # cannot occur in a label


def lift(sentences: Sentences, record: bool = True) -> Sentences:
    heads = sentences.heads.copy()
    _lift_arcs(heads, sentences.offsets)
    labels = sentences.labels
    if record:
        lifted = heads != sentences.heads
        starts = np.repeat(sentences.offsets[:-1], sentences.lengths)
        head_labels = labels.take(pa.array(starts + sentences.heads - 1, mask=~lifted))
        labels = pc.coalesce(pc.binary_join_element_wise(labels, head_labels, _MARK), labels)
    return replace(sentences, heads=heads, labels=labels)


def restore(sentences: Sentences, fixed: Bools) -> Sentences:
    """Lower each marked arc that is not `fixed` to the nearest word with the recorded label."""
    marked = np.asarray(pc.match_substring(sentences.labels, _MARK).fill_null(False))
    plain = pc.list_element(pc.split_pattern(sentences.labels, _MARK), 0)
    heads = sentences.heads.copy()
    for at in np.flatnonzero(marked & ~fixed):
        s = np.searchsorted(sentences.offsets, at, side="right") - 1
        start, end = sentences.offsets[s : s + 2]
        wanted = sentences.labels[at].as_py().split(_MARK)[1]
        _lower(heads[start:end], plain[start:end].to_pylist(), at - start + 1, wanted)
    return replace(sentences, heads=heads, labels=plain)


def _lower(heads: Ints, labels: list[str], word: int, wanted: str) -> None:
    queue = deque([heads[word - 1]])
    while queue:
        for dependent in np.flatnonzero(heads == queue.popleft()) + 1:
            if dependent != word:
                if labels[dependent - 1] == wanted:
                    heads[word - 1] = dependent
                    return
                queue.append(dependent)


@kernel
def _lift_arcs(all_heads: Ints, offsets: Ints) -> None:
    for s in range(len(offsets) - 1):
        heads = all_heads[offsets[s] : offsets[s + 1]]
        word = _shortest_crossing(heads)
        while word:
            heads[word - 1] = heads[heads[word - 1] - 1]
            word = _shortest_crossing(heads)


@kernel
def _shortest_crossing(heads: Ints) -> int:
    """The dependent of the shortest arc over a word known not to be under its head, or 0."""
    found, shortest = 0, len(heads)
    for word in range(1, len(heads) + 1):
        head = wide(heads[word - 1])
        if head > ROOT and heads[head - 1] != UNKNOWN and abs(word - head) < shortest:
            for between in range(min(word, head) + 1, max(word, head)):
                if dominates(heads, wide(ROOT), between) and not dominates(heads, head, between):
                    found, shortest = word, abs(word - head)
    return found
