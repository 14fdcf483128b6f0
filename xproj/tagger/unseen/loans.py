"""Words that are borrowed from a source language, and have their tags there."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Floats
from xproj.tagger.unseen.tag_counts import TagCounts, shares

_ANY_LETTER, _LONGEST, _ITERATIONS = 0.1, 30, 20


def loan_tags(words: pa.StringArray, sources: Sequence[TagCounts]) -> Floats:
    """[word, tag], which sums to the chance that the word is a loan.

    Each word is drawn from a source's vocabulary or made up letter by letter, and EM finds how
    often. So a short word counts as a loan only from a source that lends long ones too.
    """
    theirs = np.stack([source.counts_of(words) for source in sources], axis=1)
    sizes = np.array([np.sqrt(source.uses).sum() + 1 for source in sources])
    native = _ANY_LETTER ** (np.asarray(pc.utf8_length(words)).clip(max=_LONGEST) + 1.0)
    origins = likelihoods = np.column_stack([np.sqrt(theirs.sum(axis=2)) / sizes, native])
    for _ in range(_ITERATIONS):
        origins = shares(likelihoods * shares(origins).mean(axis=0))
    return np.asarray((origins[:, :-1, None] * shares(theirs)).sum(axis=1))
