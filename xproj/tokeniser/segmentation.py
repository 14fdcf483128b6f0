"""One pass over a text that finds its tokens and the ends of its sentences."""

import numpy as np

from xproj.base.arrays import Bools, Ints
from xproj.base.kernels import inline, kernel, wide
from xproj.tokeniser.conventions import Habits
from xproj.tokeniser.listed import Listed
from xproj.tokeniser.roles import Role
from xproj.tokeniser.tokens import LONGEST_WRAPPED_SENTENCE, SOFT_BREAK
from xproj.tokeniser.word_ends import (
    APOSTROPHE,
    CAPITAL,
    CONSONANT,
    DIGIT,
    FULL_STOP,
    HYPHEN,
    LETTER,
    LINE_FEED,
    MARK,
    PAUSE,
    SMALL,
    SPACE,
    STOP,
    WORD,
    Characters,
    all_are,
    token_end,
)

_CLOSER, _SPACED_CLOSER, _SOFT_BREAK = int(Role.CLOSER), int(Role.SPACED_CLOSER), ord(SOFT_BREAK)
_OPENING_QUOTE = ord("‘")
_CASED = LETTER | CAPITAL | SMALL
_MOST_SIGNS_BEFORE_A_WORD = 8


@kernel
def segment(
    text: Characters, listed: Listed, habits: Habits, split: bool
) -> tuple[Ints, Ints, Bools]:
    """Each token's start and end, and whether it opens a sentence. Without `split`, a line is one
    sentence; its stops are still told from those of abbreviations."""
    size = len(text.roles)
    starts, ends, opens = (
        np.empty(size, np.int64),
        np.empty(size, np.int64),
        np.empty(size, np.bool_),
    )
    count, at, sentence, inner_stop = 0, wide(0), 0, 0
    new_line, stopped, quoted, case = True, False, False, 0  # `case` is of the first letter
    while at < size:
        if text.roles[at] & SPACE:
            wrapped = text.plain[at] == _SOFT_BREAK and at - sentence >= LONGEST_WRAPPED_SENTENCE
            new_line |= text.plain[at] == LINE_FEED or wrapped
            at += 1
            continue
        is_first = new_line or (stopped and _opens_sentence(text, at, case))
        if is_first:
            sentence, case, quoted = at, 0, quoted and not new_line
        end = token_end(text, listed, habits, at, quoted)
        case = case or (CAPITAL if text.roles[at] & DIGIT else text.roles[at] & _CASED)
        if _is_last_word_with_stop(text, at, end):
            end -= 1
        elif text.roles[at] & WORD and _stop_is_its_own(text, habits, at, end, case):
            is_number = text.roles[end - 1] & DIGIT
            joins = habits.joins_ordinals if is_number else habits.joins_abbreviations
            # Treebanks differ, so with none a stop is joined only where it might end a sentence.
            if joins and (habits.joins_before_small or not _is_before_small(text, at, end)):
                end += 1
            else:
                inner_stop = end
        starts[count], ends[count], opens[count] = at, end, new_line or (is_first and split)
        is_stop = at != inner_stop and text.roles[at] & STOP != 0
        is_stop = is_stop and all_are(text, at, end, STOP | _CLOSER)
        stopped = is_stop or (stopped and not is_first and all_are(text, at, end, _CLOSER))
        if end == at + 1 and text.plain[at] in (APOSTROPHE, _OPENING_QUOTE):
            quoted = bool(text.roles[end] & WORD)
        count, at, new_line = count + 1, end, False
    return starts[:count], ends[:count], opens[:count]


@inline
def _opens_sentence(text: Characters, at: int, case: int) -> bool:
    """After a stop. A small letter goes on with a sentence only if that began with a capital."""
    role = text.roles[at]
    if role & (STOP | PAUSE):
        return False
    if text.roles[at - 1] & SPACE:
        if role & _SPACED_CLOSER and not text.roles[at + 1] & WORD:
            return False
    elif not role & LETTER or text.roles[at - 1] & _CLOSER:
        return False
    return not (case & CAPITAL and _next_letter(text, at) & SMALL)


@inline
def _next_letter(text: Characters, at: int) -> int:
    """The role of the next letter or digit on the line; 0 if there is none nearby."""
    for place in range(at, at + _MOST_SIGNS_BEFORE_A_WORD):
        if text.plain[place] == LINE_FEED:
            break
        if text.roles[place] & WORD:
            return wide(text.roles[place])
    return 0


@inline
def _is_before_small(text: Characters, start: int, end: int) -> bool:
    """Of a number or a plain small word, which have no other sign of being cut short."""
    is_plain = all_are(text, start, end, DIGIT) or all_are(text, start, end, SMALL)
    return is_plain and bool(_next_letter(text, end + 1) & SMALL)


@inline
def _is_last_word_with_stop(text: Characters, start: int, end: int) -> bool:
    """At the end of a line even a listed abbreviation gives its stop to the sentence."""
    if end - start < 2 or text.plain[end - 1] != FULL_STOP or _next_letter(text, end):
        return False
    return all_are(text, start, end - 1, WORD | MARK) and bool(text.roles[end] & SPACE)


@inline
def _stop_is_its_own(text: Characters, habits: Habits, start: int, end: int, case: int) -> bool:
    """Whether a full stop follows the word, and marks an abbreviation or an ordinal."""
    if text.plain[end] != FULL_STOP or text.plain[end + 1] == FULL_STOP:
        return False
    if text.plain[end - 1] == FULL_STOP:
        return False
    letters, at = 0, end - 1
    while text.roles[at] & (LETTER | MARK):
        letters, at = letters + (text.roles[at] & LETTER), at - 1
    at -= text.plain[at] == HYPHEN and text.plain[at - 1] == FULL_STOP
    if at > start and text.plain[at] == FULL_STOP and 0 < letters <= 2:
        return True  # e.g.
    following = _next_letter(text, end + 1)
    if not following or text.roles[end + 1] & _CLOSER:
        return False
    if text.roles[end + 1] & PAUSE and not text.roles[end + 1] & STOP:
        return True
    if case & CAPITAL and following & SMALL:
        return end - start <= 5 or bool(text.roles[end - 1] & DIGIT)
    if all_are(text, start, end, DIGIT):
        return habits.has_ordinals and end - start <= 2
    if at < start and letters == 1:
        return habits.has_initials or bool(
            text.roles[start] & (CAPITAL | CONSONANT)
            or (case & CAPITAL and text.roles[start] & SMALL)
        )
    if end - start == 2 and text.roles[end + 2] & CAPITAL and text.plain[end + 3] == FULL_STOP:
        return True  # before an initial: av. J.-C.
    # A title that has lost its vowels.
    is_title = text.roles[start] & CAPITAL and all_are(text, start + 1, end, SMALL)
    return bool(is_title) and end - start <= 4 and all_are(text, start, end, CONSONANT)
