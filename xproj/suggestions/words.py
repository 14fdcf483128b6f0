"""The words whose tags are most worth asking for: common ones, on which the links disagree."""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Ints
from xproj.projection.sources import Source
from xproj.projection.tag_evidence import SourceTags
from xproj.tagger.listed import headwords
from xproj.trees.sentences import Sentences
from xproj.trees.tags import TAGS

_LEAST_DOUBT, _AGREEMENT_IF_UNLINKED = 0.05, 0.4


class Question(NamedTuple):
    word: str  # as it is most often written
    headword: str
    guess: str
    uses: int


def link_agreement(
    corpus: Sentences, sources: Mapping[str, Source], weights: Mapping[str, float]
) -> dict[str, float]:
    """For each headword that has links, the share of their vote that its commonest tag gets."""
    words = headwords(corpus.forms).dictionary_encode()
    votes = np.zeros((len(words.dictionary), len(TAGS)))
    for name, source in sources.items():
        tags, confidences, _ = SourceTags.of(corpus, source, TAGS)
        np.add.at(votes, (np.asarray(words.indices), tags), weights.get(name, 1) * confidences)
    linked = votes.any(axis=1)
    shares = votes[linked].max(axis=1) / votes[linked].sum(axis=1)
    return dict(zip(words.dictionary.filter(linked).to_pylist(), shares.tolist(), strict=True))


def questions(
    tagged: Sentences, agreement: Mapping[str, float], settled: Collection[str], count: int
) -> list[Question]:
    """Best first. Numbers and signs need no asking."""
    encoded = headwords(tagged.forms).dictionary_encode()
    words, of_word = encoded.dictionary.to_pylist(), np.asarray(encoded.indices)
    uses = np.bincount(of_word, minlength=len(words))
    is_word = np.asarray(pc.match_substring_regex(encoded.dictionary, r"^\PN*\pL\PN*$"))
    shares = np.array([agreement.get(word, _AGREEMENT_IF_UNLINKED) for word in words])
    ranked = np.argsort(-uses * (1 + _LEAST_DOUBT - shares), kind="stable")
    chosen = [n for n in ranked[is_word[ranked]].tolist() if words[n] not in settled][:count]
    spellings, guesses = (_commonest(of_word, column) for column in (tagged.forms, tagged.tags))
    return [Question(spellings[n], words[n], guesses.get(n, ""), int(uses[n])) for n in chosen]


def _commonest(keys: Ints, values: pa.StringArray) -> dict[int, str]:
    pairs = Counter(zip(keys.tolist(), values.to_pylist(), strict=True))
    return {key: value for (key, value), _ in reversed(pairs.most_common()) if value is not None}
