"""A toy language that a parser can learn without error, and a way to drive the moves by hand."""

import random

import numpy as np

from xproj.parser.beam import new_search
from xproj.parser.moves import MOVES, legal_moves, make_move
from xproj.parser.oracle import move_costs
from xproj.parser.settings import ParserSettings
from xproj.parser.state import read_heads, start
from xproj.parser.training import train_parser
from xproj.trees.corpus import in_memory
from xproj.trees.sentences import Sentence, Sentences


def treebank(count, seed=0, crossing=False):
    """Subject, verb, object. The word decides whether "of" or "with" hangs from noun or verb.

    With `crossing`, a last adverb sometimes hangs from the subject, across the root.
    """
    choose = random.Random(seed)
    sentences = []
    for _ in range(count):
        words = []

        def add(form, tag, head, label, words=words):
            words.append([form, tag, head, label])
            return len(words)

        def noun(head, label, words=words):
            modifiers = [("the", "DET", "det"), ("red", "ADJ", "amod")][: choose.randrange(3)]
            place = len(words) + len(modifiers) + 1
            for form, tag, relation in modifiers:
                add(form, tag, place, relation)
            return add(choose.choice(["fox", "hen", "owl", "cat"]), "NOUN", head, label)

        subject = noun(None, "nsubj")
        verb = words[subject - 1][2] = add(choose.choice(["sees", "bites"]), "VERB", 0, "root")
        thing = noun(verb, "dobj")
        if choose.random() < 0.7:
            form = choose.choice(["of", "with"])
            noun(add(form, "ADP", thing if form == "of" else verb, "adpmod"), "adpobj")
        if crossing and choose.random() < 0.5:
            add("alone", "ADV", subject, "advmod")
        sentences.append(Sentence(*map(list, zip(*words, strict=True))))
    return Sentences.of(sentences)


def trained(sentences, **settings):
    return train_parser(in_memory(sentences), ParserSettings(**{"epochs": 3, **settings}))


class Walk:
    """A depth-first walk over derivations: the state at depth `d` is state `d` of the chart."""

    def __init__(self, system, length):
        self.system, self.length = system, length
        self.search = new_search(system, 1, length, ())
        self.chart = self.search.chart
        start(self.chart, length, system.root_first)

    def moves(self, depth):
        bits = legal_moves(self.system, self.chart, depth, self.length)
        return [move for move in range(MOVES) if bits >> move & 1]

    def step(self, depth, move):
        self.chart.states[depth + 1]["parent"], self.chart.states[depth + 1]["move"] = depth, move
        make_move(self.system, self.chart, depth + 1, np.ones(len(self.search.sentence), np.int32))

    def costs(self, depth):
        costs = np.zeros(MOVES, np.int64)
        move_costs(self.system, self.chart, depth, self.length, self.search.gold, costs)
        return costs

    def situation(self, depth):
        stack, item = [], self.chart.items[self.chart.states[depth]["stack"]]
        while item["word"]:
            stack.append(item["word"])
            item = self.chart.items[item["next"]]
        return depth, tuple(stack), self.heads(depth)

    def heads(self, depth):
        heads = np.full(self.length, -1, np.int32)
        read_heads(self.chart, depth, heads)
        return tuple(heads.tolist())
