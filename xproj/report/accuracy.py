"""Where the parser errs on a gold set: by label, and by the length of the arc."""

from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Array
from xproj.evaluation.attachment import Verdicts, judge, main_labels
from xproj.trees.sentences import ROOT, Sentences

_LENGTHS = {"root": 0, "1": 1, "2": 2, "3–6": 3, "7 or more": 7}  # each with its shortest


class Accuracy(NamedTuple):
    name: str
    words: int
    uas: float
    las: float


def by_label(gold: Sentences, parsed: Sentences) -> list[Accuracy]:
    """The commonest gold label first."""
    labels = main_labels(gold).dictionary_encode()
    rows = _grouped(judge(gold, parsed), np.asarray(labels.indices), labels.dictionary.to_pylist())
    return sorted(rows, key=lambda row: -row.words)


def by_length(gold: Sentences, parsed: Sentences) -> list[Accuracy]:
    places = np.arange(gold.words) - np.repeat(gold.offsets[:-1], gold.lengths) + 1
    lengths = np.where(gold.heads == ROOT, 0, np.abs(gold.heads - places))
    groups = np.digitize(lengths, list(_LENGTHS.values())) - 1
    return _grouped(judge(gold, parsed), groups, list(_LENGTHS))


def _grouped(verdicts: Verdicts, groups: Array, names: list[str]) -> list[Accuracy]:
    totals = (np.bincount(groups[words], minlength=len(names)).tolist() for words in verdicts)
    return [
        Accuracy(name, words, 100 * attached / words, 100 * labelled / words)
        for name, words, attached, labelled in zip(names, *totals, strict=True)
        if words
    ]
