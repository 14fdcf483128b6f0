"""What the links say of each target word's tag, as a likelihood for every tag.

Sources err in ways of their own: one without articles links the target's to its prepositions, and
one that compounds nouns calls an adjective a noun. So after a first weighted vote, each source gets
a confusion matrix against that vote, and is read through it (Dawid and Skene 1979). The result is
pooled over a form's uses, and both the form's and the word's own evidence count (Täckström et al.
2013).
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Floats, Ints
from xproj.base.kernels import kernel
from xproj.projection.soft_links import SoftLinks
from xproj.projection.sources import Source
from xproj.trees.sentences import Sentences

_LINK_POWER = 2
_TEMPERING = 0.4  # the sources' errors are far from independent
_OWN_POWER = 0.5
# Translation turns modifiers into other things more often than the reverse, and much into verbs.
_BIASES = {"ADJ": 1.4, "DET": 1.3, "VERB": 0.9}


class SourceTags(NamedTuple):
    """From one source, for each target word."""

    tags: Ints  # places in the tag set
    confidences: Floats
    present: Floats

    @classmethod
    def of(cls, target: Sentences, source: Source, tags: Sequence[str]) -> "SourceTags":
        links = SoftLinks.of(target, source)
        known = np.append(
            np.asarray(pc.index_in(source.sentences.tags, pa.array(tags)).fill_null(-1)), -1
        )
        theirs = known[links.of_target.words]
        confidences = links.of_target.probabilities**_LINK_POWER * (theirs >= 0)
        return cls(theirs.clip(0).astype(np.uint8), confidences, links.present)


def tag_evidence(
    forms: Ints,
    by_source: Mapping[str, SourceTags],
    weights: Mapping[str, float],
    names: Sequence[str],
    copies: Mapping[str, float],
) -> Floats:
    """[word, tag], with 1 for the likeliest. `forms` numbers each word's form, and a
    source's evidence is divided by its `copies`."""
    tags, biases = len(names), np.array([_BIASES.get(name, 1) for name in names], np.float32)
    votes = np.zeros((len(forms), tags), np.float32)
    for name, (theirs, confidences, _) in by_source.items():
        votes[np.arange(len(forms)), theirs] += weights[name] * confidences * biases[theirs]
    of_form = _shares(by_form(forms, votes) + 0.01)[forms]
    believed = _shares(of_form**2 * (votes + 0.3))

    likelihood = np.zeros_like(votes)
    for name, (theirs, confidences, present) in by_source.items():
        confusion = by_form(theirs, believed * confidences[:, None], tags) + 0.5 + 5 * np.eye(tags)
        silences = ((1 - confidences) * present) @ believed + 5
        logs = np.log(confusion / (confusion.sum(axis=0) + silences)).astype(np.float32)
        likelihood += confidences[:, None] * (logs / copies.get(name, 1))[theirs]
    likelihood = np.exp(_TEMPERING * (likelihood - likelihood.max(axis=1, keepdims=True)))
    pooled = by_form(forms, _shares(likelihood * (of_form + 0.03) * biases))
    pooled = pooled / pooled.max(axis=1, keepdims=True).clip(1e-9) + 0.02
    return np.asarray(pooled[forms] * likelihood**_OWN_POWER + 1e-6, np.float32)


def by_form(forms: Ints, values: Floats, least: int = 0) -> Floats:
    """The sum of the rows of each form."""
    sums = np.zeros((len(np.bincount(forms, minlength=least)), values.shape[1]))
    _add_rows(sums, forms.astype(np.int64), np.ascontiguousarray(values))
    return sums.astype(np.float32)


@kernel
def _add_rows(sums: Floats, places: Ints, values: Floats) -> None:
    for row, place in enumerate(places):
        for column in range(values.shape[1]):
            sums[place, column] += values[row, column]


def _shares(values: Floats) -> Floats:
    return np.asarray(values / values.sum(axis=1, keepdims=True))
