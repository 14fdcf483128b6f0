"""What a sample of two languages' parallel text shows of how close they are."""

from dataclasses import dataclass

import numpy as np

from xproj.alignment.aligner import align
from xproj.alignment.pruned import align_pruned
from xproj.spelling.likeness import cognate_share
from xproj.trees.sentences import Sentences

_SURE = 0.3


@dataclass(frozen=True)
class TextSigns:
    links: float  # the mean probability of a target word's likeliest link
    links_back: float  # that of a source word's
    order: float  # of two linked words in a row, how often their partners come in that order
    cognates: float  # the share of the links that join words spelt much alike

    @classmethod
    def of(cls, target: Sentences, source: Sentences) -> "TextSigns":
        forward, reverse = align(source, target, align_pruned)
        sure = forward.only(forward.certainties > _SURE)
        theirs, ours = sure.words(source.offsets, target.offsets)
        steps = np.diff(theirs)[np.diff(np.repeat(np.arange(len(sure)), sure.lengths)) == 0]
        return cls(
            float(forward.certainties.sum() / max(target.words, 1)),
            float(reverse.certainties.sum() / max(source.words, 1)),
            float(((steps > 0).sum() + 1) / (np.count_nonzero(steps) + 2)),
            cognate_share(target.forms.take(ours), source.forms.take(theirs)),
        )
