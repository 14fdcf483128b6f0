"""Why a sentence was dropped, and why a word has no head. Tables hold the names in lower case."""

from enum import IntEnum

import pyarrow as pa

from xproj.base.arrays import Ints


class Dropped(IntEnum):
    KEPT = 0
    NO_SOURCE = 1
    BAD_SOURCE_TREE = 2
    LINK_OUT_OF_RANGE = 3
    EMPTY = 4
    TOO_LONG = 5
    LOW_COVERAGE = 6
    NON_PROJECTIVE = 7
    DUMMY_NODE = 8
    DUMMY_LABEL = 9
    OVER_BUDGET = 10


class Headless(IntEnum):
    """In the order of the hurdles, so the highest over all sources is the one that got furthest."""

    ATTACHED = 0
    NO_SOURCE = 1
    UNALIGNED = 2
    MULTIPLE_LINKS = 3
    TAG_MISMATCH = 4
    SOURCE_HEADLESS = 5
    HEAD_UNALIGNED = 6
    HEAD_MULTIPLE_LINKS = 7
    HEAD_TAG_MISMATCH = 8
    TOO_FEW_VOTES = 9
    BREAKS_PROJECTIVITY = 10
    REFUTED_BY_LIST = 11


def names(reasons: type[IntEnum], codes: Ints) -> pa.StringArray:
    """Each code's name; null for code 0, where nothing went wrong."""
    known = [reason.name.lower() if reason else None for reason in reasons]
    return pa.array(known, pa.string()).take(codes)
