"""Text and treebanks differ in typography: a tagger that learnt l' must know l’ too."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools
from xproj.perceptron.words import Vocabulary, WordTable, fold, hashes

_ALIKE = ("'’‘ʼ", '"“”„«»', "-–—‐‑")


def as_learnt(vocabulary: Vocabulary, lexicon: WordTable) -> Vocabulary:
    """An unknown form is respelt, if other apostrophes, quotes or dashes make it a known one."""
    forms, folded, of_word = vocabulary
    unknown = ~_known(folded, lexicon)
    for marks in _ALIKE:
        places = np.flatnonzero(unknown & np.asarray(pc.match_substring_regex(forms, f"[{marks}]")))
        for mark in marks if len(places) else ():
            respelt = pc.replace_substring_regex(forms.take(places), f"[{marks}]", mark)
            found = _known(fold(respelt), lexicon) & unknown[places]
            if found.any():
                unknown[places[found]] = False
                chosen = pa.array(np.isin(np.arange(len(forms)), places[found]))
                forms = pc.replace_with_mask(forms, chosen, respelt.filter(found))
                folded = pc.replace_with_mask(folded, chosen, fold(respelt.filter(found)))
    return Vocabulary(forms, folded, of_word)


def _known(folded: pa.StringArray, lexicon: WordTable) -> Bools:
    return np.asarray(lexicon.look_up(hashes(folded)) != 0)
