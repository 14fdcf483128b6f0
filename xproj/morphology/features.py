"""A tagger of morphological features, and its training by the averaged perceptron."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Ints, Stored, offsets_of
from xproj.morphology.feature_decoding import (
    ATOMS,
    MARGIN,
    OWN,
    SHARED,
    TEMPLATES,
    UNDECIDED,
    Bundles,
    Words,
    choose_bundles,
)
from xproj.perceptron.templates import compile_templates
from xproj.perceptron.updates import learner_of
from xproj.perceptron.weights import MAX_CLASSES, Scorer, averaged, scorer_of, zero_weights
from xproj.perceptron.words import Vocabulary, hashes
from xproj.trees.sentences import Sentences
from xproj.trees.tags import TAG_CODES, TAGS

NONE = ""  # the bundle of a word that has no features

_MOST_BUNDLES_A_TAG = 400
_NEVER_SURE = 1 << 60
_ROWS_A_WORD, _MAX_BITS = 40, 20
_WORDS_TO_SEE, _MIN_EPOCHS, _MAX_EPOCHS = 400_000, 2, 8
_UNSEEN_ODDS, _STAND_INS = 1.0, 4096  # a form met n times passes for unseen with odds of 1 to n


@dataclass(frozen=True, eq=False)
class FeatureTagger:
    bundles: tuple[tuple[str, str], ...]  # a tag and FEATS, in the order of `Bundles`
    templates: tuple[str, ...]
    weights: Ints
    scale: float  # of the stored weights over those of training

    def features(self, tagged: Sentences) -> pa.StringArray:
        """Only what a word with its tag has had in training."""
        idle, no_answers = learner_of(np.empty(0, np.int16)), np.empty(0, np.int64)
        words, sure = _encoded(tagged), int(MARGIN * self.scale)
        chosen = choose_bundles(self._scorer, idle, self._table, words, no_answers, 0, sure)
        return self._names.take(pa.array(chosen, mask=chosen == UNDECIDED))

    def to_stored(self) -> Stored:
        settings = {"bundles": self.bundles, "templates": self.templates, "scale": self.scale}
        return Stored(settings, {"weights": self.weights})

    @classmethod
    def from_stored(cls, stored: Stored) -> "FeatureTagger":
        bundles = tuple((tag, bundle) for tag, bundle in stored.settings["bundles"])
        templates, scale = tuple(stored.settings["templates"]), stored.settings["scale"]
        return cls(bundles, templates, stored.arrays["weights"], scale)

    @cached_property
    def _names(self) -> pa.StringArray:
        return pa.array([bundle or None for _, bundle in self.bundles], pa.string())

    @cached_property
    def _scorer(self) -> Scorer:
        return scorer_of(self.weights, compile_templates(self.templates, ATOMS))

    @cached_property
    def _table(self) -> Bundles:
        codes = np.array([TAG_CODES[tag] for tag, _ in self.bundles], np.int64)
        of_tag = offsets_of(np.bincount(codes, minlength=len(TAGS)))
        parts = [bundle.split("|") if bundle else [] for _, bundle in self.bundles]
        common = Counter(value for each in parts for value in each)
        values = common.most_common(MAX_CLASSES - _MOST_BUNDLES_A_TAG)
        class_of = {value: place for place, (value, _) in enumerate(values)}
        classes = [
            [*(class_of[v] for v in each if v in class_of), len(values) + n - of_tag[codes[n]]]
            for n, each in enumerate(parts)
        ]
        return Bundles(
            of_tag,
            offsets_of(np.array([len(each) for each in classes], np.int64)),
            np.array([place for each in classes for place in each], np.int64),
            len(values) + np.diff(of_tag),
        )


def train_features(tagged: Sentences, features: pa.StringArray) -> FeatureTagger:
    """`features` has NONE for a word that has none, and null for one that teaches nothing."""
    pairs = pc.binary_join_element_wise(pa.array(TAGS).take(tagged.tag_codes), features, "\t")
    counts = Counter({row["values"]: row["counts"] for row in pc.value_counts(pairs).to_pylist()})
    ranked = [pair.split("\t") for pair, _ in counts.most_common() if pair is not None]
    bundles = [
        (tag, bundle)
        for tag in TAGS[1:]
        for bundle in [bundle for own, bundle in ranked if own == tag][:_MOST_BUNDLES_A_TAG]
    ]
    known = pa.array(map("\t".join, bundles), pa.string())
    right = np.array(pc.index_in(pairs, known).fill_null(UNDECIDED), np.int64)
    learner = learner_of(zero_weights(tagged.words * _ROWS_A_WORD, _MAX_BITS))
    tagger = FeatureTagger(tuple(bundles), TEMPLATES, learner.weights, 1)
    words, random = _encoded(tagged), np.random.default_rng(1)
    _, forms, uses = np.unique(words.columns[:, 0], return_inverse=True, return_counts=True)
    epochs = min(max(_WORDS_TO_SEE // tagged.words, _MIN_EPOCHS), _MAX_EPOCHS)
    for epoch in range(epochs):
        order = random.permutation(len(tagged))
        offsets = offsets_of(tagged.lengths[order])
        places = np.repeat(tagged.offsets[order] - offsets[:-1], tagged.lengths[order])
        places += np.arange(tagged.words)
        columns = words.columns[places]
        hidden = random.random(tagged.words) < _UNSEEN_ODDS / (_UNSEEN_ODDS + uses[forms[places]])
        columns[hidden, 0] = random.integers(2, _STAND_INS, hidden.sum())
        batch, time = Words(offsets, columns, words.tags[places]), epoch * len(tagged)
        choose_bundles(
            tagger._scorer, learner, tagger._table, batch, right[places], time, _NEVER_SURE
        )
    weights, scale = averaged(learner.weights, learner.totals, epochs * len(tagged))
    return replace(tagger, weights=weights, scale=scale)


def _encoded(tagged: Sentences) -> Words:
    vocabulary = Vocabulary.of(tagged.forms)
    by_name = {
        "form": hashes(vocabulary.folded),
        "tag": np.zeros(len(vocabulary.forms), np.uint32),
        "shape": vocabulary.cases(),
        **{f"suffix{letters}": vocabulary.suffixes(letters) for letters in range(1, 7)},
        **{f"prefix{letters}": vocabulary.prefixes(letters) for letters in range(1, 5)},
    }
    columns = np.column_stack([by_name[name] for name in (*SHARED, *OWN)])[vocabulary.of_word]
    columns[:, SHARED.index("tag")] = tagged.tag_codes + 2
    return Words(tagged.offsets, columns, tagged.tag_codes.astype(np.int64))
