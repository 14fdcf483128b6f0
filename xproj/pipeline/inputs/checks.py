"""Faults of annotated input that would otherwise give a bad treebank and no message."""

from collections import Counter
from collections.abc import Mapping

import numpy as np
import pyarrow.compute as pc

from xproj.base.arrays import Ints
from xproj.base.errors import InputError
from xproj.trees.links import Links
from xproj.trees.sentences import Sentences
from xproj.trees.tags import TAG_SET_NAMES, TAGS, TagSet, tag_set_of

_COMMON_SHARE, _ALWAYS_RARE = 0.1, 2
_STRAY_SHARE = 0.01


def tag_counts(sentences: Sentences) -> Counter[str]:
    """How often each tag is used; `_` stands for none."""
    pairs = pc.value_counts(sentences.tags.fill_null("_")).to_pylist()
    return Counter({pair["values"]: pair["counts"] for pair in pairs})


def checked_tag_set(counts: Mapping[str, int], file: str, *, gaps: bool = False) -> TagSet | None:
    """The tag set that a file uses, stray tags aside. It is an error if it uses neither.

    With `gaps`, any number of words may lack a tag, so long as some have one.
    """
    if gaps and set(counts) - {"_"}:
        counts = {tag: count for tag, count in counts.items() if tag != "_"}
    words = sum(counts.values())
    foreign = Counter({tag: count for tag, count in counts.items() if tag not in TAGS[1:]})
    if foreign["_"] > words / 2:
        cure = "Fill in the fourth column, UPOS; or give raw text under [[bitext]], to be tagged."
        raise InputError("most words have no tag", cure, file)
    if foreign.total() > words / 2:
        examples = ", ".join(tag for tag, _ in foreign.most_common(3))
        cure = f"Put {' or '.join(TAG_SET_NAMES.values())} in the fourth column."
        raise InputError(f"most tags are not universal ones ({examples}, ...)", cure, file)
    frequent = (tag for tag, count in counts.items() if count > words * _STRAY_SHARE)
    return tag_set_of(counts) or tag_set_of(frequent)


def require_tag_set(given: TagSet | None, wanted: TagSet | None, file: str) -> None:
    if given and wanted and given != wanted:
        cause = f"the file has {TAG_SET_NAMES[given]}, but the parser gets {TAG_SET_NAMES[wanted]}"
        raise InputError(cause, "Give a file in the tag set that the parser learns from.", file)


def is_common(faults: int, sentences: int) -> bool:
    return faults == sentences > 0 or faults > max(_ALWAYS_RARE, sentences * _COMMON_SHARE)


def check_links_fit(links: Links, first: Ints, second: Ints, pair: str, file: str) -> None:
    """Name the likely cause if many links point past the ends of sentences of these lengths."""
    both = (first > 0) & (second > 0)
    links, first, second = links.take(both), first[both], second[both]

    def misfits(reading: Links) -> int:
        sentences = np.repeat(np.arange(len(reading)), reading.lengths)
        return len(np.unique(sentences[~reading.in_range(first, second)]))

    count = misfits(links)
    if not is_common(count, len(links)):
        return
    from_zero = Links(links.offsets, links.source - 1, links.target - 1)
    one_based = "the links are 1-based; subtract 1 from every number"
    swapped = "the sides are swapped; reverse `languages`, or swap each link's two numbers"
    readings = {one_based: from_zero, swapped: links.flipped()}
    readings["the links are 1-based and their sides are swapped"] = from_zero.flipped()
    likely = min(readings, key=lambda cause: misfits(readings[cause]))
    if misfits(readings[likely]) > count / 4:
        likely = "they were made on another tokenisation, or the files are out of step"
    raise links_do_not_fit(pair, count, len(links), likely, file)


def links_do_not_fit(
    pair: str, misfits: int, sentences: int, likely: str, file: str | None = None
) -> InputError:
    cause = f"{pair} links point past the sentence's end in {misfits:,} of {sentences:,} sentences"
    return InputError(
        cause, f"Likely cause: {likely}. Links must count the words of [annotated] from 0.", file
    )
