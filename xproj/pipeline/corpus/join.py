"""Join corpora on the text of a language that they share, which is their pivot.

The nth time that a sentence occurs in one corpus goes with its nth time in another, so a repeated
sentence makes no cross product. Only digests of the text are held.
"""

from collections import Counter
from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from xproj.base.arrays import Ints
from xproj.formats.tables.table import Table
from xproj.pipeline.store import Store

Languages = tuple[str, ...]  # of a corpus, sorted

SENTENCE = ["digest", "occurrence"]  # the columns that say which sentence a row is


def plan_join(corpora: Sequence[Languages]) -> dict[Languages, tuple[int, str]]:
    """For each set of languages, the group of sets that it is joined with, and on which language.

    Sets in a group share only that language, so a joined row never has two texts for one.
    """
    waiting, plan = list(dict.fromkeys(corpora)), {}
    for group in range(len(waiting)):
        shared = Counter(language for languages in waiting for language in languages)
        pivot, taken = max(sorted(shared), key=shared.__getitem__, default=""), set[str]()
        for languages in waiting:
            if pivot in languages and taken.isdisjoint(languages):
                plan[languages] = group, pivot
                taken |= set(languages) - {pivot}
        waiting = [languages for languages in waiting if languages not in plan]
    return plan


def digests(store: Store, text: Table, ignore_spaces: bool = False) -> pd.DataFrame:
    """The `row` and `digest` of each row that has text."""
    parts = store.workers_for(text).map(partial(_digests, text, ignore_spaces), text.files)
    rows, values = np.concatenate([np.zeros((2, 0), np.int64), *parts], axis=1)
    return pd.DataFrame({"row": rows, "digest": values})


def with_occurrences(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(occurrence=rows.groupby("digest").cumcount())


def _digests(text: Table, ignore_spaces: bool, file: str) -> Ints:
    groups = {file: [group.number for group in text.row_groups() if group.file == file]}
    rows = text.only("text").read_groups(groups).filter(pc.field("text") != "")
    texts = rows["text"]
    texts = pc.replace_substring_regex(texts, r"[\s\pZ]", "") if ignore_spaces else texts
    values = pd.util.hash_array(texts.to_numpy(), categorize=False).view(np.int64)
    return np.stack([rows["sentence_id"].to_numpy(), values])
