"""Carry one source's arcs over its one-to-one links (Lacroix et al. 2016).

An arc crosses when both of its words have exactly one link, to a word with no other link and a
compatible tag. Every other target word is left without a head.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Bools, Ints
from xproj.base.kernels import kernel
from xproj.projection.reasons import Dropped, Headless
from xproj.projection.settings import ProjectionSettings
from xproj.projection.sources import Source, usable_links
from xproj.projection.tag_rule import compatible_tags
from xproj.trees.links import Links
from xproj.trees.sentences import ROOT, UNKNOWN, Sentences

NO_PARTNER = -1


class SourceArcs(NamedTuple):
    """What one source says about the target's words."""

    sentences: Sentences  # the target, with this source's heads and labels
    partners: Ints  # each word's place in the source's per-word columns, or NO_PARTNER
    headless: Ints  # a `Headless` code for each word
    faults: Ints  # a `Dropped` code for each sentence; 0 where the source could be used


def one_to_one(links: Links, source: Sentences, target: Sentences) -> Links:
    """The links whose words have no other link."""
    source_words, target_words = links.words(source.offsets, target.offsets)
    alone = np.bincount(source_words)[source_words] == 1
    return links.only(alone & (np.bincount(target_words)[target_words] == 1))


def project_arcs(target: Sentences, source: Source, settings: ProjectionSettings) -> SourceArcs:
    """The target's own heads and labels are never read."""
    trees = source.sentences
    links, faults = usable_links(target, source, settings.symmetrise)
    heads, partners, headless = _project(
        (links.offsets, links.source, links.target),
        (trees.offsets, trees.tag_codes, trees.heads),
        (target.offsets, target.tag_codes),
        compatible_tags(settings.tag_rule),
    )
    headless[np.repeat(faults != Dropped.KEPT, target.lengths)] = Headless.NO_SOURCE
    labels = trees.labels.take(pa.array(partners, mask=heads == UNKNOWN))
    return SourceArcs(replace(target, heads=heads, labels=labels), partners, headless, faults)


@kernel
def _project(
    links: tuple[Ints, Ints, Ints],
    source: tuple[Ints, Ints, Ints],
    target: tuple[Ints, Ints],
    compatible: Bools,
) -> tuple[Ints, Ints, Ints]:
    link_offsets, link_sources, link_targets = links
    source_offsets, source_tags, source_heads = source
    target_offsets, target_tags = target
    heads = np.full(len(target_tags), UNKNOWN, np.int32)
    partners = np.full(len(target_tags), NO_PARTNER, np.int64)
    headless = np.full(len(target_tags), Headless.UNALIGNED.value, np.int8)
    source_links = np.zeros(len(source_tags), np.int32)
    target_links = np.zeros(len(target_tags), np.int32)
    # For each source word, the head that its dependents get, or why they get none.
    image = np.full(len(source_tags), UNKNOWN, np.int32)
    obstacle = np.full(len(source_tags), Headless.HEAD_UNALIGNED.value, np.int8)

    for pair in range(len(link_offsets) - 1):
        source_start, target_start = source_offsets[pair], target_offsets[pair]
        for link in range(link_offsets[pair], link_offsets[pair + 1]):
            source_links[source_start + link_sources[link]] += 1
            target_links[target_start + link_targets[link]] += 1

        for link in range(link_offsets[pair], link_offsets[pair + 1]):
            s, t = source_start + link_sources[link], target_start + link_targets[link]
            if source_links[s] > 1 or target_links[t] > 1:
                headless[t], obstacle[s] = Headless.MULTIPLE_LINKS, Headless.HEAD_MULTIPLE_LINKS
            elif not compatible[source_tags[s], target_tags[t]]:
                headless[t], obstacle[s] = Headless.TAG_MISMATCH, Headless.HEAD_TAG_MISMATCH
            else:
                partners[t], image[s] = s, link_targets[link] + 1
                obstacle[s] = Headless.ATTACHED

        for t in range(target_start, target_offsets[pair + 1]):
            if partners[t] == NO_PARTNER:
                continue
            head = source_heads[partners[t]]
            if head == UNKNOWN:
                headless[t] = Headless.SOURCE_HEADLESS
            elif head == ROOT:
                heads[t], headless[t] = ROOT, Headless.ATTACHED
            else:
                above = source_start + head - 1
                heads[t], headless[t] = image[above], obstacle[above]
    return heads, partners, headless
