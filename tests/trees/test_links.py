from dataclasses import replace

import numpy as np
import pyarrow as pa

from xproj.formats.contracts.alignments import link_rows, links_of
from xproj.trees.links import Links

PAIRS = [[(0, 1), (2, 0)], [], [(1, 1)]]


def test_arrow_round_trip_of_a_slice():
    source, target = Links.of(PAIRS).to_arrow()
    assert list(Links.from_arrow(source[1:], target[1:])) == PAIRS[1:]


def test_null_row_has_no_links():
    column = pa.chunked_array([[[3]], [None]], pa.list_(pa.int32()))
    assert list(Links.from_arrow(column, column)) == [[(3, 3)], []]


def test_flip_take_and_concat():
    links = Links.of(PAIRS)
    assert list(links.flipped().take(np.array([2, 0]))) == [[(1, 1)], [(1, 0), (0, 2)]]
    assert list(Links.concat([links, Links.of([]), links])) == PAIRS * 2


def test_links_outside_their_sentences_can_be_left_out():
    links = Links.of(PAIRS)
    inside = links.in_range(np.array([2, 1, 2]), np.array([2, 1, 2]))
    assert list(links.only(inside)) == [[(0, 1)], [], [(1, 1)]]


def test_probabilities_follow_their_links_through_a_table():
    plain = Links.of([[(0, 1), (1, 0)], [], [(2, 3)]])
    links = replace(plain, probabilities=np.array([0.25, 0.5, 0.75], np.float32))
    ids = pa.array(range(3))
    rows = pa.concat_tables([link_rows(ids, links), link_rows(ids, plain, links)])
    forward, reverse = links_of(rows, flipped=True)
    assert forward.probabilities.tolist() == [0.25, 0.5, 0.75, 1, 1, 1]
    chosen = reverse.take(np.array([5, 0])).only(np.array([True, False, True]))
    assert (list(chosen), chosen.probabilities.tolist()) == ([[(3, 2)], [(0, 1)]], [0.75, 0.5])
    of_format_1 = rows.drop_columns(["forward_probabilities", "reverse_probabilities"])
    assert links_of(of_format_1)[0].probabilities is None
