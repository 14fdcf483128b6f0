"""Coupled token and type constraints (Täckström, Das, Petrov, McDonald and Nivre 2013).

One link may be wrong, or join words of different classes. So a word's projected tag counts only
if the corpus often projects that tag onto its form; otherwise any tag that it does is allowed.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Ints
from xproj.trees.sentences import Sentences
from xproj.trees.tags import NO_TAG, PUNCTUATION

_LEAST_SHARE = 0.4  # of the votes for a form's commonest tag
_MARKS = [mark * times for mark in "'`\"-«»“”„‘’…–—[]*" for times in (1, 2)]
_VARIED_SHARE = 0.05


class TagDictionary(NamedTuple):
    forms: pa.StringArray  # in lower case
    tags: Ints  # for each, a bit for each of its tags

    @classmethod
    def of(cls, projected: Iterable[Sentences]) -> "TagDictionary":
        kinds = {"form": pa.string(), "tag": pa.uint8(), "count": pa.int64()}
        counts = pa.schema(kinds).empty_table()
        for block in projected:
            columns = [pc.utf8_lower(block.forms), block.tag_codes, np.ones(block.words, np.int64)]
            tagged = pa.table(columns, list(kinds)).filter(block.tag_codes != NO_TAG)
            groups = pa.concat_tables([counts, tagged]).group_by(["form", "tag"], use_threads=False)
            counts = groups.aggregate([("count", "sum")]).rename_columns(list(kinds))
        forms = counts["form"].combine_chunks().dictionary_encode()
        form, tag, count = (np.asarray(c) for c in (forms.indices, counts["tag"], counts["count"]))
        most, tags = np.zeros((2, len(forms.dictionary)), np.int64)
        np.maximum.at(most, form, count)
        often = count >= _LEAST_SHARE * most[form]
        np.bitwise_or.at(tags, form[often], 1 << tag[often].astype(np.int64))
        return cls(forms.dictionary, tags)

    def allowed(self, projected: Sentences) -> Ints:
        """For each word, a bit for each tag that may be right; 0 where nothing is known."""
        places = pc.index_in(pc.utf8_lower(projected.forms), self.forms)
        of_form = np.asarray(pa.array(self.tags).take(places).fill_null(0))
        own = 1 << projected.tag_codes.astype(np.int64)
        return np.where(own & of_form, own, of_form).astype(np.uint32)


def vary_punctuation(projected: Sentences) -> Sentences:
    """With other marks for a few of its own: one corpus has few kinds, and new text has more."""
    random = np.random.default_rng(projected.ids[:1])
    is_mark = np.asarray(pc.is_in(projected.tags, pa.array(PUNCTUATION)))
    varied = is_mark & (random.random(projected.words) < _VARIED_SHARE)
    marks = pa.array(_MARKS).take(random.integers(len(_MARKS), size=projected.words))
    return replace(projected, forms=pc.if_else(varied, marks, projected.forms))
