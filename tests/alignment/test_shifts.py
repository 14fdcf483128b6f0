import numpy as np
import pytest

from xproj.alignment.shifts import find_shift
from xproj.formats.text.decoding import read_lines


@pytest.fixture(scope="module")
def lengths(data):
    paths = (data / f"europarl/europarl.sv-en.{language}" for language in ("en", "sv"))
    return [np.array([len(line) for line in read_lines(path)]) for path in paths]


def test_real_text_in_step_is_not_shifted(lengths):
    assert find_shift(*lengths) is None


@pytest.mark.parametrize(("start", "lag"), [(0, 1), (5000, -1), (9000, 7), (14_050, 2)])
def test_a_shift_is_placed_and_measured(lengths, start, lag):
    first, second = lengths
    shift = find_shift(first, np.concatenate([second[:start], np.roll(second[start:], lag)]))
    assert abs(shift.start - start) < 15
    assert shift.lag == lag


def test_a_shift_too_large_to_measure_is_still_placed(lengths):
    first, second = lengths
    shift = find_shift(first, np.concatenate([second[:5000], np.roll(second[5000:], 700)]))
    assert shift.lag is None
    assert abs(shift.start - 5000) < 100


def test_a_very_free_translation_is_not_shifted():
    first, noise = np.random.default_rng(1).normal(size=(2, 2000))
    lengths = np.exp(5 + 0.3 * first), np.exp(5 + 0.3 * first + 0.5 * noise)
    assert find_shift(*(each.astype(int) for each in lengths)) is None


@pytest.mark.parametrize("first", [[], [0, 0], [5], [30] * 500])
def test_too_little_evidence_is_no_shift(first):
    assert find_shift(np.array(first), np.array(first)) is None
