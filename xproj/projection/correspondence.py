"""Direct correspondence (Hwa et al. 2005), with the changes of Tiedemann (2015).

The whole source tree crosses over. Each source word gets a node: the target word it is linked to,
or a dummy if it has none or several. A target word with several links keeps the one highest in
the source tree, and one with none is deleted.
"""

from typing import NamedTuple

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Bools, Ints, offsets_of
from xproj.base.kernels import inline, kernel
from xproj.projection.arcs import one_to_one
from xproj.projection.settings import CorrespondenceSettings, Heuristic
from xproj.projection.sources import Source, usable_links
from xproj.trees.sentences import ROOT, UNKNOWN, Sentences

DUMMY_FORM, DUMMY_LABEL = "DUMMY", "dummy"
INSERTED = -1

_NONE, _TOP, _GONE = -1, -2, -3
_BEFORE, _AT, _AFTER, _PLACES = 0, 1, 2, 3


class Corresponding(NamedTuple):
    sentences: Sentences
    positions: Ints  # each word's place in its target sentence, or INSERTED
    faults: Ints  # a `Dropped` code for each sentence; one with a fault is left as it was


class _Nodes(NamedTuple):
    """A batch's possible nodes: a dummy for each source word, then each target word."""

    parent: Ints  # a node, _TOP for a root, _NONE if unknown, or _GONE if not in the tree
    tag_from: Ints  # source words, or _NONE
    label_from: Ints
    place: Ints  # orders the nodes of a sentence


def correspond(
    target: Sentences, source: Source, heuristic: Heuristic, settings: CorrespondenceSettings
) -> Corresponding:
    trees = source.sentences
    links, faults = usable_links(target, source, heuristic)
    left, right = links.words(trees.offsets, target.offsets)
    sure = np.zeros(len(left), np.bool_)
    if settings.heads_from_intersection:
        both = one_to_one(usable_links(target, source, "intersection")[0], trees, target)
        agreed = both.words(trees.offsets, target.offsets)
        sure = np.isin(left * target.words + right, agreed[0] * target.words + agreed[1])

    size = trees.words + target.words
    nodes = _Nodes(*(np.full(size, value, np.int64) for value in (_GONE, _NONE, _NONE, 0)))
    usable = np.flatnonzero(faults == 0)
    source_heads = trees.offsets, trees.heads
    _build(nodes, usable, source_heads, (links.offsets, left, right, sure), settings.collapse)
    nodes.place[trees.words :] = _PLACES * np.arange(target.words) + _AT
    nodes.parent[trees.words :][np.repeat(faults != 0, target.lengths)] = _NONE
    return Corresponding(*_as_sentences(nodes, trees, target, settings.project_tags), faults)


def _as_sentences(
    nodes: _Nodes, source: Sentences, target: Sentences, project_tags: bool
) -> tuple[Sentences, Ints]:
    rows = np.arange(len(target))
    row_of = np.concatenate([np.repeat(rows, source.lengths), np.repeat(rows, target.lengths)])
    kept = np.flatnonzero(nodes.parent != _GONE)
    kept = kept[np.lexsort((nodes.place[kept], row_of[kept]))]
    row, parent, word = row_of[kept], nodes.parent[kept], kept - source.words
    offsets = offsets_of(np.bincount(row, minlength=len(target)))
    number = np.zeros(len(row_of), np.int32)
    number[kept] = np.arange(len(kept)) - offsets[row] + 1
    heads = np.select([parent == _TOP, parent == _NONE], [ROOT, UNKNOWN], number[parent.clip(0)])

    def column(values: pa.StringArray, places: Ints, otherwise: str | None) -> pa.StringArray:
        extended = pa.concat_arrays([values, pa.array([otherwise], pa.string())])
        return extended.take(np.where(places < 0, len(values), places))

    tags = column(source.tags, nodes.tag_from[kept], None)
    if not project_tags:
        tags = pa.concat_arrays([source.tags, target.tags]).take(kept)
    labels = column(source.labels, nodes.label_from[kept], DUMMY_LABEL)
    sentences = Sentences.of_columns(
        target.ids,
        offsets,
        forms=column(target.forms, word, DUMMY_FORM),
        tags=tags,
        heads=heads.astype(np.int32),
        labels=column(labels, np.where(parent == _NONE, _NONE, np.arange(len(kept))), None),
    )
    return sentences, np.where(word < 0, INSERTED, word - target.offsets[row])


@kernel
def _build(
    nodes: _Nodes,
    usable: Ints,
    source: tuple[Ints, Ints],
    links: tuple[Ints, Ints, Ints, Bools],
    collapse: bool,
) -> None:
    (offsets, heads), (link_offsets, left, right, sure) = source, links
    words = len(heads)
    depth, linked = np.zeros(words, np.int64), np.zeros(words, np.int64)
    node_of, owner = np.arange(words), np.full(len(nodes.parent), _NONE)
    for row in usable:
        start, end = offsets[row], offsets[row + 1]
        first, last = link_offsets[row], link_offsets[row + 1]
        for s in range(start, end):
            above = heads[s]
            while above > ROOT:
                above, depth[s] = heads[start + above - 1], depth[s] + 1
        for link in range(first, last):
            s, t = left[link], words + right[link]
            linked[s] += 1
            if owner[t] == _NONE or depth[s] < depth[owner[t]]:
                owner[t] = s

        # Links are sorted, so each source word's are together and in target order.
        link, previous = first, _NONE
        for s in range(start, end):
            nodes.place[s], owned = previous, 0
            while link < last and left[link] == s:
                t = words + right[link]
                if owner[t] == s:
                    if owned == 0:
                        nodes.place[s] = _PLACES * right[link] + _BEFORE
                    if node_of[s] == s and (linked[s] == 1 or sure[link]):
                        node_of[s] = t
                    previous, owned = _PLACES * right[link] + _AFTER, owned + 1
                link += 1

        for link in range(first, last):
            t = words + right[link]
            nodes.parent[t] = node_of[owner[t]]
        for s in range(start, end):
            node, head = node_of[s], heads[s]
            nodes.tag_from[node] = nodes.label_from[node] = s
            top = _TOP if head == ROOT else _NONE
            nodes.parent[node] = node_of[start + head - 1] if head > ROOT else top

        if collapse:
            for level in range(depth[start:end].max(), -1, -1):
                for s in range(start, end):
                    if depth[s] == level and node_of[s] == s:
                        _collapse(nodes, s, start, end, right[first:last], words)


@inline
def _collapse(nodes: _Nodes, dummy: int, start: int, end: int, targets: Ints, words: int) -> None:
    """Remove a dummy with no dependent or one, which takes its place."""
    child = _NONE
    for at in range(start, end + len(targets)):
        node = at if at < end else words + targets[at - end]
        if nodes.parent[node] == dummy and node != child:
            if child != _NONE:
                return
            child = node
    if child != _NONE:
        nodes.parent[child] = nodes.parent[dummy]
        if nodes.label_from[child] == _NONE:
            nodes.tag_from[child] = dummy
        if nodes.label_from[child] == _NONE or nodes.parent[dummy] == _TOP:
            nodes.label_from[child] = dummy
    nodes.parent[dummy] = _GONE
