"""Phrase-based beam search with reordering (Koehn 2004).

There is a stack of hypotheses for each number of source words covered. A hypothesis is charged
what it loses against the best estimate for those words, so different coverages compare fairly.
"""

from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Floats, Ints
from xproj.base.kernels import inline, kernel
from xproj.translation.language_model import BOUNDARY, Ngrams, log_probability
from xproj.translation.phrases import LONGEST

LANGUAGE_MODEL_WEIGHT = 0.5
_JUMP_COST = 0.6  # for each source word jumped over
_BEAM = 8
_CONTEXT_CAN_GAIN = 2.0  # over a phrase's estimate, as far as pruning allows

# A hypothesis. Bit i of _COVERED is the word i places after the first gap.
_GAP, _COVERED, _END, _LAST_BUT_ONE, _LAST, _FROM, _START, _OPTION, _FIELDS = range(9)


class Options(NamedTuple):
    """The translations on offer. A span's are `first[word, length - 1]` up to `last[...]`."""

    first: Ints
    last: Ints
    offsets: Ints  # each option's place in `codes`
    codes: Ints  # its target words, as the language model knows them
    scores: Floats  # everything but the language model and the jump


@kernel
def decode(offsets: Ints, options: Options, ngrams: Ngrams, reach: int) -> tuple[Ints, Ints]:
    """The first source word and the option of each phrase chosen, in target order.

    A phrase starts at most `reach` words after the first word left untranslated. Every word must
    have an option of its own.
    """
    estimates = np.empty(len(options.scores))
    for option in range(len(estimates)):
        estimates[option] = _with_language_model(options, option, ngrams, 0, 0)[0]
    starts, chosen = np.empty(offsets[-1], np.int64), np.empty(offsets[-1], np.int64)
    count = 0
    for sentence in range(len(offsets) - 1):
        start, end = offsets[sentence], offsets[sentence + 1]
        stacks, best = _search(start, end, options, estimates, ngrams, reach)
        covered, before = end - start, count
        while covered > 0:
            hypothesis = stacks[covered, best]
            starts[count], chosen[count] = hypothesis[_START], hypothesis[_OPTION]
            covered, best = covered - (hypothesis[_END] - hypothesis[_START]), hypothesis[_FROM]
            count += 1
        for step in range((count - before) // 2):
            one, other = before + step, count - 1 - step
            starts[one], starts[other] = starts[other], starts[one]
            chosen[one], chosen[other] = chosen[other], chosen[one]
    return starts[:count], chosen[:count]


@kernel
def _search(
    first: int, end: int, options: Options, estimates: Floats, ngrams: Ngrams, reach: int
) -> tuple[Ints, int]:
    words = end - first
    hoped = np.full(words, -np.inf)
    for start in range(first, end):
        for extra in range(LONGEST):
            for option in range(options.first[start, extra], options.last[start, extra]):
                for word in range(start - first, start - first + extra + 1):
                    hoped[word] = max(hoped[word], estimates[option] / (extra + 1))

    stacks = np.zeros((words + 1, _BEAM, _FIELDS), np.int64)
    scores = np.full((words + 1, _BEAM), -np.inf)
    floors = np.full(words + 1, -np.inf)  # the score to beat in each stack
    stacks[0, 0, _GAP] = stacks[0, 0, _END] = first
    stacks[0, 0, _LAST_BUT_ONE] = stacks[0, 0, _LAST] = BOUNDARY
    scores[0, 0] = 0
    for done in range(words):
        for slot in range(_BEAM):
            if scores[done, slot] == -np.inf:
                continue
            old = stacks[done, slot]
            for start in range(old[_GAP], min(old[_GAP] + reach + 1, end)):
                base = scores[done, slot] - _JUMP_COST * abs(start - old[_END])
                covered = old[_COVERED]
                for extra in range(min(LONGEST, end - start)):
                    bit = 1 << start + extra - old[_GAP]
                    if covered & bit:
                        break
                    covered, base = covered | bit, base - hoped[start + extra - first]
                    gap, rest, to = old[_GAP], covered, done + extra + 1
                    while rest & 1:
                        gap, rest = gap + 1, rest >> 1
                    for option in range(options.first[start, extra], options.last[start, extra]):
                        if base + estimates[option] + _CONTEXT_CAN_GAIN < floors[to]:
                            continue
                        gain, u, v = _with_language_model(
                            options, option, ngrams, old[_LAST_BUT_ONE], old[_LAST]
                        )
                        if to == words:
                            gain += LANGUAGE_MODEL_WEIGHT * log_probability(ngrams, u, v, BOUNDARY)
                        if base + gain > floors[to]:
                            new = gap, rest, start + extra + 1, u, v, slot, start, option
                            floors[to] = _push(stacks[to], scores[to], new, base + gain)
    return stacks, int(scores[words].argmax())


@inline
def _with_language_model(
    options: Options, option: int, ngrams: Ngrams, u: int, v: int
) -> tuple[float, int, int]:
    """An option's score after the words `u` and `v`, and the last two words then."""
    score = options.scores[option]
    for at in range(options.offsets[option], options.offsets[option + 1]):
        score += LANGUAGE_MODEL_WEIGHT * log_probability(ngrams, u, v, options.codes[at])
        u, v = v, options.codes[at]
    return score, u, v


@inline
def _push(stack: Ints, scores: Floats, new: tuple[int, ...], score: float) -> float:
    """Replace the hypothesis with the same future, or else the worst. Returns the new worst."""
    rival = 0
    for slot in range(_BEAM):
        same = True
        for field in range(_FROM):
            same &= stack[slot, field] == new[field]
        if same or scores[slot] < scores[rival]:
            rival = slot
        if same:
            break
    if score > scores[rival]:
        scores[rival] = score
        for field in range(_FIELDS):
            stack[rival, field] = new[field]
    worst = scores[0]
    for slot in range(_BEAM):
        worst = min(worst, scores[slot])
    return float(worst)
