"""Where a word list disagrees with the corpus, or with the gold sample."""

from dataclasses import dataclass

import numpy as np

from xproj.tagger.listed import TagList
from xproj.trees.sentences import Sentences
from xproj.trees.tags import TAGS

_MOST_SHOWN = 50


@dataclass(frozen=True)
class Conflict:
    word: str
    listed: list[str]
    found: str  # the commonest of the tags that the list rules out
    against: int  # the uses that have such a tag
    uses: int


@dataclass(frozen=True)
class Conflicts:
    words: int
    coverage: float  # the share of the corpus's running words that are listed
    absent: int  # listed words that the corpus lacks
    some_absent: list[str]
    overruled: int  # listed words that have another tag in most of their uses
    with_corpus: list[Conflict]  # the most used of those
    with_sample: list[Conflict]  # in any use


def conflicts_of(listed: TagList, corpus: Sentences, gold: Sentences | None) -> Conflicts:
    """`corpus` has the tags that it got without the list."""
    places = listed.places(corpus.forms)
    uses = np.bincount(places + 1, minlength=len(listed) + 1)[1:]
    absent = [word for word, count in zip(listed.entries, uses, strict=True) if not count]
    overruled = [each for each in _found(listed, corpus) if 2 * each.against > each.uses]
    return Conflicts(
        len(listed),
        round(float((places >= 0).mean()), 4),
        len(absent),
        absent[:_MOST_SHOWN],
        len(overruled),
        overruled[:_MOST_SHOWN],
        [] if gold is None else _found(listed, gold)[:_MOST_SHOWN],
    )


def _found(listed: TagList, tagged: Sentences) -> list[Conflict]:
    places, refuted = listed.places(tagged.forms), listed.rules_out(tagged)
    uses = np.bincount(places[places >= 0], minlength=len(listed))
    against = np.zeros((len(listed), len(TAGS)), np.int64)
    np.add.at(against, (places[refuted], tagged.tag_codes[refuted]), 1)
    conflicts = (
        Conflict(word, list(tags), TAGS[row.argmax()], int(row.sum()), int(count))
        for (word, tags), row, count in zip(listed.entries.items(), against, uses, strict=True)
        if row.any()
    )
    return sorted(conflicts, key=lambda each: -each.against)
