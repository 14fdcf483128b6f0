"""Rewriting a source treebank by WALS rules (Aufrant, Wisniewski and Yvon 2016)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xproj.base.arrays import Bools, Ints
from xproj.base.kernels import kernel
from xproj.delexicalised.noun_phrases import NounPhrases
from xproj.delexicalised.typology import NOUNS, Remove, Rule, Switch
from xproj.trees.editing import (
    branch,
    head_places,
    move_subtree,
    original_order,
    place_of,
    rearranged,
)
from xproj.trees.sentences import ROOT, Sentences

MARGIN = 0.05  # a share this near its goal is left alone


def rewrite(phrases: NounPhrases, rules: Sequence[Rule], seed: int) -> tuple[Sentences, list[str]]:
    """The rewritten treebank, and for each rule a line that says what it did."""
    sentences, random = phrases.sentences, np.random.default_rng(seed)
    removed, switched = np.zeros((2, sentences.words), np.bool_)
    account = []
    for rule in rules:
        words, name = phrases.words_of(rule.feature), f"{rule.feature} {NOUNS[rule.feature]}s"
        if not words.any():
            account.append(f"{name}: the treebank marks none")
        elif isinstance(rule, Remove):
            removed |= words
            account.append(f"{name}: {words.sum():,} removed")
        else:
            before = phrases.before_noun()
            chosen = _choose(rule, words, before, random)
            switched |= chosen
            was, now = before[words].mean(), (before ^ chosen)[words].mean()
            account.append(f"{name}: {was:.0%} before the noun, now {now:.0%}")
    orders = original_order(sentences)
    _switch(sentences.heads, sentences.offsets, switched, phrases.layers(), orders)
    return rearranged(_bypass(sentences, removed), orders, ~removed), account


def _choose(rule: Switch, words: Bools, before: Bools, random: np.random.Generator) -> Bools:
    """As many words, at random, as must change sides for the share to reach its goal."""
    shortfall = (rule.share_before - before[words].mean()) * (1 if rule.forward else -1)
    chosen = np.zeros(len(words), np.bool_)
    if shortfall > MARGIN:
        movable = np.flatnonzero(words & (before != rule.forward))
        chosen[random.choice(movable, round(shortfall * words.sum()), replace=False)] = True
    return chosen


def _bypass(sentences: Sentences, removed: Bools) -> Sentences:
    """Give the dependants of removed words to those words' heads."""
    while (orphans := removed[head_places(sentences)] & (sentences.heads > ROOT)).any():
        grandparents = sentences.heads[head_places(sentences)]
        sentences = replace(sentences, heads=np.where(orphans, grandparents, sentences.heads))
    return sentences


@kernel
def _switch(all_heads: Ints, offsets: Ints, switched: Bools, layers: Ints, orders: Ints) -> None:
    """Move each switched subtree across its head, and past the siblings of inner layers."""
    for s in range(len(offsets) - 1):
        start, end = offsets[s], offsets[s + 1]
        heads, order, layer = all_heads[start:end], orders[start:end], layers[start:end]
        for word in range(1, len(order) + 1):
            if not switched[start + word - 1]:
                continue
            head = heads[word - 1]
            edge = place_of(order, head)
            step = 1 if place_of(order, word) < edge else -1
            while 0 <= edge + step < len(order):
                sibling = branch(heads, head, order[edge + step])
                if sibling == ROOT or layer[sibling - 1] >= layer[word - 1]:
                    break
                edge += step
            move_subtree(heads, order, word, edge + max(step, 0))
