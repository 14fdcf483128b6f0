"""Treebank translation by phrases (Tiedemann 2015, section 3.1): the words and their links."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Ints, offsets_of
from xproj.translation.decoder import Options, decode
from xproj.translation.language_model import LanguageModel
from xproj.translation.phrases import LONGEST, SEPARATOR, span_texts
from xproj.trees.links import Links
from xproj.trees.sentences import Sentences

MAX_REACH = 32  # the decoder keeps its coverage in 64 bits

_TRANSLATION_WEIGHT = 0.4
_WORD_BONUS = 1.0  # or the language model would choose the shortest output
_COPY_SCORE = -10.0


def translate_phrases(
    source: Sentences, table: pa.Table, model: LanguageModel, reach: int = 4
) -> tuple[Sentences, Links]:
    """Untagged translations, and their links from the source. Unknown words are copied."""
    lower = pc.utf8_lower(source.forms)
    table = _with_copies(table, source.forms, lower)
    first, last = _options_of_spans(table["source"].chunk(0), lower, source)
    phrases = pc.split_pattern(table["target"].chunk(0), SEPARATOR)
    lengths = pc.list_value_length(phrases).to_numpy()
    scores = _TRANSLATION_WEIGHT * table["score"].to_numpy() + _WORD_BONUS * lengths
    options = Options(first, last, offsets_of(lengths), model.codes(phrases.flatten()), scores)
    starts, chosen = decode(source.offsets, options, model.ngrams, min(reach, MAX_REACH))

    row = np.searchsorted(source.offsets, starts, "right") - 1
    phrase_offsets = offsets_of(lengths[chosen])
    offsets = phrase_offsets[np.searchsorted(row, np.arange(len(source) + 1))]
    forms = pa.ListArray.from_arrays(offsets, phrases.take(chosen).flatten())
    target = Sentences.from_arrow(pa.table({"sentence_id": source.ids, "forms": forms}))

    inside = table["links"].to_numpy()[chosen]
    phrase, bit = np.nonzero(inside[:, None] >> np.arange(LONGEST**2) & 1)
    left = (starts - source.offsets[row])[phrase] + bit // LONGEST
    right = (phrase_offsets[:-1] - offsets[row])[phrase] + bit % LONGEST
    link_offsets = offsets_of(np.bincount(row[phrase], minlength=len(source)))
    return target, Links(link_offsets, left.astype(np.int32), right.astype(np.int32))


def _with_copies(table: pa.Table, forms: pa.StringArray, lower: pa.StringArray) -> pa.Table:
    unknown = pc.unique(lower.filter(pc.invert(pc.is_in(lower, table["source"]))))
    copies = {
        "source": unknown,
        "target": forms.take(pc.index_in(unknown, lower)),
        "links": np.ones(len(unknown), np.int64),
        "score": np.full(len(unknown), _COPY_SCORE),
    }
    return pa.concat_tables([table, pa.table(copies)]).combine_chunks()


def _options_of_spans(
    phrases: pa.StringArray, lower: pa.StringArray, source: Sentences
) -> tuple[Ints, Ints]:
    """For each word and span length, the table's rows for that span: from, and up to."""
    known = phrases.dictionary_encode()
    bounds = offsets_of(np.bincount(np.asarray(known.indices)))
    first, last = np.zeros((2, source.words, LONGEST), np.int64)
    room = np.repeat(source.offsets[1:], source.lengths) - np.arange(source.words)
    for extra in range(LONGEST):
        starts = np.flatnonzero(room > extra)
        spans = span_texts(lower, starts, np.full(len(starts), extra + 1))
        found = np.asarray(pc.index_in(spans, known.dictionary).fill_null(-1))
        starts, found = starts[found >= 0], found[found >= 0]
        first[starts, extra], last[starts, extra] = bounds[found], bounds[found + 1]
    return first, last
