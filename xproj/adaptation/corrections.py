"""Bringing trees that came from the sources into line with the target's annotation."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools, run_totals
from xproj.parser.parser import Parser
from xproj.tagger.listed import TagList
from xproj.trees.protocols import AnyTagger
from xproj.trees.sentences import Sentences

_DOUBTED = 0.25  # the weight of the other arcs, in a sentence that has lost some


def corrected(
    projected: Sentences, listed: TagList, tagger: AnyTagger | None, labeller: Parser | None
) -> Sentences:
    """With new tags and labels, and without the arcs that rest on a link which the list refutes.

    If the links made a listed word what it is not, its arc and those of its dependents were
    carried from a word of another kind.
    """
    refuted = listed.rules_out(projected)
    lost = refuted | ((projected.head_places >= 0) & refuted[projected.head_places])
    trees = projected.only_arcs(~lost)
    doubt = np.where(_in_sentence_with(refuted, trees) & ~lost, _DOUBTED, 1)
    trees = replace(trees, weights=(trees.weights * doubt).astype(np.float32))
    trees = listed.imposed(trees) if tagger is None else tagger.tag(trees)
    return trees if labeller is None else relabelled(trees, labeller)


def relabelled(trees: Sentences, labeller: Parser) -> Sentences:
    return labeller.label(replace(trees, labels=pa.nulls(trees.words, pa.string())))


def without_wrong_glosses(glossed: Sentences, listed: TagList) -> Sentences:
    """A listed word no longer stands for a source word with a tag that it cannot have."""
    return replace(glossed, forms=pc.if_else(listed.rules_out(glossed), "_", glossed.forms))


def _in_sentence_with(flags: Bools, sentences: Sentences) -> Bools:
    return np.repeat(run_totals(flags, sentences.offsets) > 0, sentences.lengths)
