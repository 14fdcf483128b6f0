"""Align a bitext in both directions, with any aligner."""

from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from typing import Literal

import numpy as np

from xproj.alignment.joint import align_jointly
from xproj.alignment.pruned import align_pruned
from xproj.base.arrays import Bools, offsets_of
from xproj.base.errors import InputError
from xproj.trees.links import Links
from xproj.trees.protocols import AnyAligner
from xproj.trees.sentences import MAX_WORDS, Sentences

Setting = Literal["pruned", "adaptive", "joint", "quality", "fast"]
OWN_SETTINGS = ("pruned", "adaptive", "joint")  # the ones that read tags


def require_aligner(setting: Setting) -> None:
    if setting not in OWN_SETTINGS and find_spec("thot") is None:
        cure = "Install the extra, as in pip install 'xproj[thot]'; or leave `setting` out."
        raise InputError(f"the aligner `{setting}` needs sil-thot", cure)


def aligner_of(setting: Setting, seed: int = 1) -> AnyAligner:
    if setting == "pruned":
        return align_pruned
    if setting in OWN_SETTINGS:
        return partial(align_jointly, adaptive=setting == "adaptive")
    require_aligner(setting)
    from xproj.alignment.thot import align_with_thot  # starts OpenMP, so only on demand

    return partial(align_with_thot, quality=setting == "quality", seed=seed)


def align(
    source: Sentences, target: Sentences, aligner: AnyAligner = align_jointly
) -> tuple[Links, Links]:
    """What the aligner gives, but a pair with an empty or over-long side gets no links."""
    usable = alignable(source, target)
    if len(usable) and usable.all():
        return aligner(source, target)
    forward = reverse = Links.of([])
    if usable.any():
        forward, reverse = aligner(source.take(usable), target.take(usable))
    return spread(forward, usable), spread(reverse, usable)


def alignable(source: Sentences, target: Sentences) -> Bools:
    shorter = np.minimum(source.lengths, target.lengths)
    return (shorter > 0) & (np.maximum(source.lengths, target.lengths) <= MAX_WORDS)


def spread(links: Links, usable: Bools) -> Links:
    lengths = np.zeros(len(usable), np.int64)
    lengths[usable] = links.lengths
    return replace(links, offsets=offsets_of(lengths))
