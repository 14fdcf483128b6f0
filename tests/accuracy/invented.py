"""Three invented languages, with trees that are known because a grammar made them.

The target is hard in the ways that real ones are. It has another word order, and a loose one;
suffixes where the sources have words; a particle that they lack; and stems that are both nouns
and verbs. Words follow Zipf's law, so many in the test are unseen. Translations are free, and some
lines are not translations at all.
"""

import random
from dataclasses import dataclass, field
from itertools import product

from xproj import Sentence

TARGET, SOURCES = "qaa", ("qab", "qac")  # codes that are kept for private use

_WORDS = {"NOUN": 500, "VERB": 200, "ADJ": 120, "ADV": 40, "PROPN": 60, "PRON": 6, "ADP": 8}
_WORDS |= {"NUM": 8, "DET": 3, "AUX": 2, "CCONJ": 2, "SCONJ": 3, "PART": 2}
_LETTERS = {"qaa": ("kmnpstwy", "aiu"), "qab": ("bdfhlrst", "aeo"), "qac": ("cglmnrvz", "eio")}
# Left to right, with `*` for the head.
_ORDERS = {
    "qaa": "cc nmod nsubj discourse obl ccomp obj advmod * amod nummod case mark conj punct",
    "qab": "cc mark case det nummod amod nsubj aux * obj nmod advmod obl ccomp conj punct",
    "qac": "cc mark case det nummod nsubj advmod aux * amod obj nmod obl ccomp conj punct",
}
_OPTIONAL = {"amod", "advmod", "nmod", "obl", "nummod"}
_SCRAMBLED = {"nsubj", "obj", "obl", "advmod", "amod"}
_UNRELATED_LINES, _LEFT_OUT, _REWORDED, _MOVED = 0.05, 0.15, 0.1, 0.15


@dataclass
class _Node:
    tag: str
    word: int
    label: str
    dependents: list = field(default_factory=list)


class Languages:
    def __init__(self, seed):
        self._random = random.Random(seed)
        self._words = {code: self._lexicon(*letters) for code, letters in _LETTERS.items()}
        own = self._words[TARGET]
        own["VERB"][::4] = own["NOUN"][1 : len(own["VERB"]) : 4]
        for code in SOURCES:
            self._words[code]["PROPN"] = own["PROPN"]

    def treebank(self, code, size):
        return [self._said(self._sentence(), code) for _ in range(size)]

    def bitext(self, size):
        lines = {code: [] for code in _LETTERS}
        for _ in range(size):
            meaning = self._sentence()
            for code, text in lines.items():
                own = self._sentence() if self._chance(_UNRELATED_LINES) else meaning
                forms = self._said(own, code, freely=code != TARGET).forms
                text.append(" ".join(forms[:-1]) + forms[-1])
        return lines

    def _lexicon(self, consonants, vowels):
        syllables = [*map("".join, product(consonants, vowels))]
        short = [*syllables, *(each + consonants[2] for each in syllables)]
        long = [*map("".join, product(syllables, repeat=3))]
        self._random.shuffle(short)
        self._random.shuffle(long)
        words = {
            tag: [(short if size < 10 else long).pop() for _ in range(size)]
            for tag, size in _WORDS.items()
        }
        return words | {"PROPN": [each.title() for each in words["PROPN"]], "PUNCT": ["."]}

    def _chance(self, share):
        return self._random.random() < share

    def _node(self, tag, label):
        ranks = range(_WORDS[tag])
        return _Node(tag, *self._random.choices(ranks, [1 / (n + 2) for n in ranks]), label)

    def _some(self, *choices):
        return [make(*arguments) for share, make, *arguments in choices if self._chance(share)]

    def _sentence(self):
        root = self._clause("root")
        root.dependents.append(_Node("PUNCT", 0, "punct"))
        return root

    def _clause(self, label):
        verb, is_main = self._node("VERB", label), label == "root"
        verb.dependents = self._some(
            (0.9, self._phrase, "nsubj"),
            (0.6, self._phrase, "obj"),
            (0.45, self._phrase, "obl"),
            (0.3, self._node, "ADV", "advmod"),
            (0.3, self._node, "AUX", "aux"),
            (0.2, self._node, "PART", "discourse"),
            (0.2 * is_main, self._clause, "ccomp"),
            (0.2 * is_main, self._clause, "conj"),
            (label == "ccomp", self._node, "SCONJ", "mark"),
            (label == "conj", self._node, "CCONJ", "cc"),
        )
        return verb

    def _phrase(self, label):
        (tag,) = self._random.choices(["NOUN", "PRON", "PROPN"], [7, 2, 1])
        noun, is_common = self._node(tag, label), tag == "NOUN"
        noun.dependents = self._some(
            (0.7 * is_common, self._node, "DET", "det"),
            (0.35 * is_common, self._node, "ADJ", "amod"),
            (0.1 * is_common, self._node, "NUM", "nummod"),
            (0.2 * is_common * (label != "nmod"), self._phrase, "nmod"),
            (label in ("obl", "nmod"), self._node, "ADP", "case"),
        )
        if label == "nmod":  # a few adpositions serve both nouns and verbs
            noun.dependents[-1].word %= 3
        return noun

    def _said(self, root, code, freely=False):
        words = list(self._in_order(root, None, code, freely))
        places = {id(node): place for place, (node, _) in enumerate(words, 1)}
        return Sentence(
            [self._form(node, code, freely) for node, _ in words],
            [node.tag for node, _ in words],
            [places.get(id(head), 0) for _, head in words],
            [node.label for node, _ in words],
        )

    def _in_order(self, node, head, code, freely):
        order, placed = _ORDERS[code].split(), []
        for each in node.dependents:
            is_left_out = freely and each.label in _OPTIONAL and self._chance(_LEFT_OUT)
            if each.label in order and not is_left_out:
                place = order.index(each.label)
                if code == TARGET and each.label in _SCRAMBLED and self._chance(_MOVED):
                    place = self._random.uniform(order.index("nmod"), order.index("case"))
                placed.append((place, each))
        for _, each in sorted([*placed, (order.index("*"), node)], key=lambda pair: pair[0]):
            yield from [(node, head)] if each is node else self._in_order(each, node, code, freely)

    def _form(self, node, code, freely):
        words = self._words[code][node.tag]
        is_reworded = freely and len(words) > 100 and self._chance(_REWORDED)
        form = self._random.choice(words) if is_reworded else words[node.word]
        if code != TARGET:
            return form
        own = {each.label: each.word for each in node.dependents}
        if node.tag == "VERB":
            return form + {None: "", 0: "ta", 1: "nu"}[own.get("aux")]
        return form + ("n" if node.label == "obj" and own.get("det") == 0 else "")
