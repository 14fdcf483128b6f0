from itertools import count, islice
from threading import Event

import pytest

from xproj.perceptron.threads import map_ahead


def test_results_keep_their_order_when_a_later_one_is_ready_first():
    last_done = Event()

    def work(number):
        if number == 2:
            last_done.set()
        return number, last_done.wait(60)

    assert list(map_ahead(work, range(3), 2)) == [(0, True), (1, True), (2, True)]


@pytest.mark.parametrize("ahead", [0, 2])
def test_only_so_many_items_are_read_ahead(ahead):
    items = count()
    assert list(islice(map_ahead(str, items, ahead), 3)) == ["0", "1", "2"]
    assert next(items) == 3 + ahead


@pytest.mark.parametrize("ahead", [0, 2])
@pytest.mark.parametrize(("second", "error"), [("2", OSError), ("two", ValueError)])
def test_the_earliest_error_comes_after_the_results_before_it(ahead, second, error):
    def items():
        yield from ("1", second)
        raise OSError

    results = []
    with pytest.raises(error):
        results.extend(map_ahead(int, items(), ahead))
    assert results == ([1, 2] if error is OSError else [1])
