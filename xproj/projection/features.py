"""The morphological features on which the sources agree, pooled over a form's uses with one tag."""

from collections.abc import Iterable
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Floats, Ints
from xproj.projection.soft_links import SoftLinks
from xproj.projection.sources import Source
from xproj.trees.sentences import Sentences
from xproj.trees.tags import TAGS

# What was right more often than not on the tail's dev sets. The rest says more of the source, as
# Case and Gender do, or is unmarked in many languages, as a noun's singular and a verb's tense are.
CARRIED = {
    "PRON": ("Number=", "Person=", "Poss=", "Reflex="),
    "DET": ("Number=Plur", "Poss="),
    "NOUN": ("Number=Plur",),
}
_LINK_POWER, _LEAST_VOTE, _MARKED, _AGREED = 2, 0.5, 0.5, 0.8


def feature_votes(
    target: Sentences, first: int, source: Source, features: pa.StringArray, weight: float
) -> pa.Table:
    """For each target word that is linked to one with its tag, that one's features.

    `first` is where this batch's words start in the whole text.
    """
    partners = SoftLinks.of(target, source).of_target
    words = np.flatnonzero(partners.probabilities)
    words = words[source.sentences.tag_codes[partners.words[words]] == target.tag_codes[words]]
    return pa.table(
        {
            "word": first + words,
            "features": features.take(partners.words[words]).fill_null(""),
            "vote": weight * partners.probabilities[words] ** _LINK_POWER,
        }
    )


def agreed_features(target: Sentences, votes: Iterable[pa.Table]) -> pa.StringArray:
    """Each word's FEATS: empty if none is agreed on, and null if too little is heard of it."""
    heard = pa.concat_tables(votes).combine_chunks()
    forms = np.asarray(pc.utf8_lower(target.forms).dictionary_encode().indices, np.int64)
    kinds, kind_of = np.unique(forms * len(TAGS) + target.tag_codes, return_inverse=True)
    bundles = heard["features"].combine_chunks().dictionary_encode()
    parsed = [
        dict(part.partition("=")[::2] for part in bundle.split("|"))
        for bundle in bundles.dictionary.to_pylist()
    ]
    voters, sizes = kind_of[np.asarray(heard["word"])], np.asarray(heard["vote"])
    totals, agreed = np.bincount(voters, sizes, len(kinds)), [list[str]() for _ in kinds]
    for name in sorted({each.partition("=")[0] for each in chain(*CARRIED.values())}):
        values = pa.array([each.get(name, "") for each in parsed], pa.string()).dictionary_encode()
        names, of_vote = values.dictionary.to_pylist(), np.asarray(values.indices)[bundles.indices]
        table = _summed(voters, of_vote, sizes, (len(kinds), max(len(names), 1)))
        table[:, [n for n, value in enumerate(names) if not value]] = 0
        marked, best = table.sum(axis=1), table.argmax(axis=1)
        for kind in np.flatnonzero(
            (marked > _MARKED * totals) & (table.max(1) >= _AGREED * marked)
        ):
            value = f"{name}={names[best[kind]]}"
            if value.startswith(CARRIED.get(TAGS[kinds[kind] % len(TAGS)], ())):
                agreed[kind].append(value)
    of_kind = pa.array(["|".join(each) for each in agreed], pa.string())
    return pc.if_else(totals >= _LEAST_VOTE, of_kind, None).take(kind_of)


def _summed(rows: Ints, columns: Ints, values: Floats, shape: tuple[int, int]) -> Floats:
    sums = np.bincount(rows * shape[1] + columns, values, shape[0] * shape[1])
    return np.asarray(sums.reshape(shape), np.float64)
