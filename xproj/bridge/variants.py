"""Aligning a very small text with help from a language related to the target.

The six variants of Aufrant (2018), appendix B. Each has a large bitext between the source and
that bridge language. The first three align it together with the small text; the other three
train a model on it alone. All but `cat-b` and `b` translate between the bridge and the target.
"""

from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np
import pyarrow.compute as pc

from xproj.alignment.aligner import align, alignable, spread
from xproj.alignment.joint import train_jointly
from xproj.bridge.model import align_with_model
from xproj.translation.lexicon import Lexicon
from xproj.trees.links import Links
from xproj.trees.sentences import Sentences

Variant = Literal["cat-b", "tr-b", "b-tr", "b", "gloss-b", "param-b"]
WITHOUT_LEXICON = ("cat-b", "b")


class SentencePairs(NamedTuple):
    first: Sentences
    second: Sentences


def align_by_bridge(
    variant: Variant, small: SentencePairs, large: SentencePairs, lexicon: Lexicon | None = None
) -> tuple[Links, Links]:
    """Forward and reverse links of the untagged `small` text; `lexicon` is bridge to target."""
    source, target = small
    if variant not in WITHOUT_LEXICON:
        if lexicon is None:
            raise ValueError(f"{variant} needs a lexicon")
        if variant == "tr-b":
            large = SentencePairs(large.first, _glossed(large.second, lexicon))
        elif variant in ("b-tr", "gloss-b"):
            target = _glossed(target, _inverse(lexicon))

    if variant in ("cat-b", "tr-b", "b-tr"):
        joined = Sentences.concat([source, large.first]), Sentences.concat([target, large.second])
        forward, reverse = align(*joined)
        return forward.take(np.arange(len(source))), reverse.take(np.arange(len(source)))

    model = train_jointly(*(side.take(alignable(*large)) for side in large))
    readings = _inverse(lexicon) if lexicon is not None and variant == "param-b" else None
    usable = alignable(source, target)
    forward, reverse = align_with_model(model, source.take(usable), target.take(usable), readings)
    return spread(forward, usable), spread(reverse, usable)


def _glossed(sentences: Sentences, lexicon: Lexicon) -> Sentences:
    """Word for word, so that links carry over; a word with no entry stays."""
    forms = pc.coalesce(lexicon.translate(sentences.forms), sentences.forms)
    return replace(sentences, forms=forms)


def _inverse(lexicon: Lexicon) -> Lexicon:
    entries = lexicon.entries
    return Lexicon.of(entries["target"], entries["source"], entries["weight"].to_numpy())
