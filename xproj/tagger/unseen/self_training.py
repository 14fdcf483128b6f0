"""Tuning the tagger on the user's text, with guesses at the words that its corpus lacks."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools, Floats
from xproj.tagger.crf.tagger import CrfTagger
from xproj.tagger.crf.training import Tuning, tune_crf
from xproj.tagger.unseen.loans import loan_tags
from xproj.tagger.unseen.neighbours import context_counts, spelt_alike, used_alike
from xproj.tagger.unseen.tag_counts import TagCounts, shares
from xproj.trees.sentences import Sentences

# Rounded from a logistic regression on the atlas's dev sets.
_TAGGER, _SPELLING, _USE, _LOAN, _CAPITAL = 0.6, 0.2, 0.9, 0.35, 1.6
_BIASES = {"PROPN": 1.7, "NOUN": 1.2, "VERB": 0.9, "ADV": 0.8, "ADJ": 0.7}
_SHARPNESS = 4

_RARE, _COMMON, _TIMES_COMMONER, _LEAST_TEXT = 2.5, 4.5, 20, 3000
_MOST_UNSEEN, _MOST_KNOWN, _COMMON_KNOWN, _CONTEXT_WORDS = 4000, 20_000, 1500, 40
_WORDS_TO_SEE, _MOST_EPOCHS, _UNSEEN_ODDS = 100_000, 3, 0.2


class _Tagged(NamedTuple):
    text: Sentences
    marginals: Floats
    words: TagCounts

    @classmethod
    def of(cls, text: Sentences, tagger: CrfTagger) -> "_Tagged":
        return cls(text, marginals := tagger.marginals(text), TagCounts.of(text.forms, marginals))

    def contexts(self, words: TagCounts, landmarks: TagCounts) -> Floats:
        """A neighbour's class is its own form if it is a landmark, and else its tag."""
        places, tags = landmarks.places(self.text.forms), self.marginals.shape[1]
        classes = 1 + np.where(places >= 0, tags + places, self.marginals.argmax(axis=1))
        is_sign = self.words.places(self.text.forms) < 0
        return context_counts(words, self.text, classes * ~is_sign, 1 + tags + _CONTEXT_WORDS)


def self_trained(
    tagger: CrfTagger,
    corpus: Sentences,
    text: Sentences,
    written: pa.StringArray,
    sources: Sequence[TagCounts],
) -> CrfTagger:
    """`tagger` has learnt from `corpus`. `written` is the text's forms before any respelling."""
    if not (text.words and corpus.words):
        return tagger
    known, own = _Tagged.of(corpus, tagger), _Tagged.of(text, tagger)
    # What a known form's contexts say together is the evidence for each use.
    evidence = _peaked(own.words.counts_of(text.forms) + own.marginals * 1e-3) + 0.02
    unseen = own.words.take(np.flatnonzero(_is_unseen(own, known)))
    if len(unseen.words) and len(known.words.words):
        places = unseen.places(text.forms)
        at = np.flatnonzero(places >= 0)
        spellings = written.take(at[np.unique(places[at], return_index=True)[1]])
        scores = _log_odds(unseen, spellings, own, known, sources)[places[at]]
        scores += _TAGGER * np.log(own.marginals[at] + 1e-3)
        scores += [_BIASES.get(tag, 0) for tag in tagger.tags]
        scores += _CAPITAL * np.outer(_is_capitalised(text)[at], np.array(tagger.tags) == "PROPN")
        evidence[at] = _peaked(np.exp(scores) * (own.marginals[at] > 0)) ** _SHARPNESS + 0.002
    epochs = min(max(_WORDS_TO_SEE // text.words, 1), _MOST_EPOCHS)
    return tune_crf(tagger, text, evidence, Tuning(epochs, unseen_odds=_UNSEEN_ODDS))


def _is_unseen(own: _Tagged, known: _Tagged) -> Bools:
    """Also a word that is so much commoner in the text that the corpus's must be another."""
    here, there = own.words.uses, known.words.counts_of(own.words.words).sum(axis=1)
    expected = here * known.words.uses.sum() / max(own.text.words, _LEAST_TEXT)
    return np.asarray((there < _RARE) | ((here > _COMMON) & (expected > _TIMES_COMMONER * there)))


def _log_odds(
    unseen: TagCounts,
    spellings: pa.StringArray,
    own: _Tagged,
    known: _Tagged,
    sources: Sequence[TagCounts],
) -> Floats:
    """[word, tag]. The nearest words are sought only for the commonest, to bound the time."""
    usual = shares(shares(known.words.counts).sum(axis=0) + 0.5)

    def odds(votes: Floats, doubt: float) -> Floats:
        return np.asarray(np.log(shares(votes + doubt * usual) / usual))

    scores = np.zeros_like(unseen.counts)
    if sources:
        scores += _LOAN * odds(loan_tags(spellings, sources), 0.1)
    near = spelt_alike(unseen.words[:_MOST_UNSEEN], known.words.commonest(_MOST_KNOWN))
    scores[: len(near)] += _SPELLING * odds(near, 0.05)
    if repeated := min(int((unseen.uses > 1.5).sum()), _MOST_UNSEEN):
        ours, theirs = unseen.commonest(repeated), known.words.commonest(_COMMON_KNOWN)
        scale = own.text.words / known.words.uses.sum()
        in_both = np.minimum(own.words.counts_of(theirs.words).sum(axis=1), scale * theirs.uses)
        marks = theirs.take(np.argsort(-in_both, kind="stable")[:_CONTEXT_WORDS])
        contexts = own.contexts(ours, marks), known.contexts(theirs, marks)
        alike = used_alike(ours, contexts[0], theirs, contexts[1], scale)
        trust = (ours.uses - 1) / (ours.uses + 3)
        scores[:repeated] += _USE * trust[:, None] * odds(alike, 0.1)
    return scores


def _is_capitalised(text: Sentences) -> Bools:
    """Other than at the start of a sentence."""
    capitals = np.array(pc.match_substring_regex(text.forms, r"^\p{Lu}"))
    capitals[text.offsets[:-1][text.lengths > 0]] = False
    return capitals


def _peaked(values: Floats) -> Floats:
    return np.asarray(values / values.max(axis=1, keepdims=True))
