"""Looking a tagged word up under several keys, from the most telling to the least."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools, Ints
from xproj.perceptron.words import WordTable, hashes
from xproj.trees.sentences import Sentences


def form_keys(forms: pa.StringArray, tagged: Sentences, features: pa.StringArray) -> list[Ints]:
    """From the most telling: the form with its tag and features, and with its tag."""
    form = hashes(forms)
    with_tag = _mixed(form, tagged.tag_codes)
    return [_mixed(with_tag, hashes(features)), with_tag]


def case_keys(tagged: Sentences) -> list[Ints]:
    """A word's tag, whether it is all capitals, and whether it may open a sentence; or less."""
    opens = np.roll(np.asarray(pc.invert(pc.utf8_is_alnum(tagged.forms))), 1)
    opens[tagged.offsets[:-1][tagged.lengths > 0]] = True
    is_upper = np.asarray(pc.utf8_is_upper(tagged.forms)) & (
        np.asarray(pc.utf8_length(tagged.forms)) > 1
    )
    with_shape = _mixed(tagged.tag_codes.astype(np.uint32), is_upper)
    return [_mixed(with_shape, opens), with_shape]


def _mixed(keys: Ints, values: Ints | Bools) -> Ints:
    mixed = (keys ^ keys >> 15) * np.uint32(0x2C1B3C6D) + values + 1
    return np.asarray(mixed * np.uint32(0x297A2D39), np.uint32)


def has_capital(strings: pa.StringArray) -> Bools:
    return np.asarray(pc.not_equal(strings, pc.utf8_lower(strings)))


def commonest(keys: list[Ints], values: Ints) -> WordTable:
    """For each key of each kind, the value that it has most often."""
    both = np.concatenate(keys).astype(np.uint64) << 32 | np.tile(values, len(keys)).astype("u8")
    pairs, counts = np.unique(both, return_counts=True)
    pairs = pairs[np.argsort(-counts, kind="stable")]
    distinct, first = np.unique((pairs >> 32).astype(np.uint32), return_index=True)
    return WordTable(distinct, pairs[first].astype(np.uint32))


def first_found(table: WordTable, keys: list[Ints]) -> Ints:
    found = np.zeros(len(keys[0]), np.int64)
    for each in keys:
        missing = np.flatnonzero(found == 0)
        found[missing] = table.look_up(each[missing])
    return found
