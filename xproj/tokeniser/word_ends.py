"""Where the token that starts at some place ends: by the characters' roles, then by the lists."""

from typing import NamedTuple

from xproj.base.arrays import Ints
from xproj.base.kernels import inline, routine
from xproj.tokeniser import roles
from xproj.tokeniser.conventions import Habits
from xproj.tokeniser.listed import (
    ABSENT,
    ENCLITIC,
    PROCLITIC,
    WHOLE,
    Listed,
    extended,
    kind_of_key,
)
from xproj.tokeniser.roles import Role

# Numba takes plain integers as constants, but not flags.
LETTER, DIGIT, MARK, SPACE = map(int, (Role.LETTER, Role.DIGIT, Role.MARK, Role.SPACE))
CAPITAL, SMALL, CONSONANT, VOWEL = map(int, (Role.CAPITAL, Role.SMALL, Role.CONSONANT, Role.VOWEL))
WORD, STOP, PAUSE, REPEATS = map(int, (roles.WORD, Role.STOP, Role.PAUSE, Role.REPEATS))
_JOINS_LETTERS, _JOINS_DIGITS = map(int, (Role.JOINS_LETTERS, Role.JOINS_DIGITS))
_JOINS_MIXED, _STARTS_WORD, _ENDS_WORD = map(
    int, (Role.JOINS_MIXED, Role.STARTS_WORD, Role.ENDS_WORD)
)
APOSTROPHE, FULL_STOP, BLANK, LINE_FEED = map(ord, "'. \n")
HYPHEN, _COLON, _JOINER, _Q = map(ord, "-:\u200dq")
_LONGEST_ELIDED = 6
_MOST_SIGNS_IN_A_ROW = 3


class Characters(NamedTuple):
    """A text that starts and ends with a line feed, so that no loop runs past either end."""

    roles: Ints
    plain: Ints  # code points, with one apostrophe and one space for all
    lower: Ints


@routine
def token_end(text: Characters, listed: Listed, habits: Habits, start: int, quoted: bool) -> int:
    """`quoted` says that an apostrophe has opened a quotation, so another may close it."""
    first = _first_letter(text, start)
    end = _word_end(text, first, quoted) if first else _sign_end(text, habits, start)
    whole = max(
        _listed_end(text, text.plain, listed, start, end),
        _listed_end(text, text.lower, listed, start, end),
    )
    if whole:
        return whole
    if not first:
        return end
    if habits.joins_thousands:
        end = _after_thousands(text, start, end)
    for place in range(start + 1, end):
        if not text.roles[place] & (WORD | MARK):
            return _clitic_end(text, listed, habits, start, place, end)
    return end


@inline
def _first_letter(text: Characters, start: int) -> int:
    """Of the word that starts here; 0 if none does."""
    if (
        text.plain[start] == HYPHEN
        and text.roles[start - 1] & SPACE
        and text.roles[start + 1] & DIGIT
    ):
        return start + 1
    at = start
    while text.roles[at] & _STARTS_WORD and at - start < _MOST_SIGNS_IN_A_ROW:
        at += 1
    return at if text.roles[at] & (WORD | MARK) else 0


@inline
def _word_end(text: Characters, at: int, quoted: bool) -> int:
    while True:
        first, last = at, LETTER
        while text.roles[at] & (WORD | MARK):
            last = last if text.roles[at] & MARK else text.roles[at]
            at += 1
        after, shared = at, -1
        while not text.roles[after] & (WORD | SPACE) and after - at < _MOST_SIGNS_IN_A_ROW:
            shared &= text.roles[after]
            after += 1
        if not _joins(text, first, at, after, last, shared):
            break
        at = after
    while text.roles[at] & _ENDS_WORD and last & LETTER:
        closes = quoted and text.plain[at] == APOSTROPHE
        if closes or (text.roles[at] & REPEATS and text.plain[at + 1] == text.plain[at]):
            break
        at += 1
    return at


@inline
def _joins(text: Characters, first: int, at: int, after: int, last: int, shared: int) -> bool:
    """Whether the signs from `at` to `after`, with the roles `shared`, are inside a word."""
    following = text.roles[after]
    if not following & WORD:
        return False
    if after == at + 2 and text.plain[at] == FULL_STOP and text.plain[at + 1] == HYPHEN:
        return at - first <= 3 and bool(shared & _JOINS_LETTERS)  # J.-C.
    for place in range(at + 1, after):
        # Two marks of punctuation in a row are no spelling, but one beside a sign-letter is.
        if text.roles[place] & text.roles[place - 1] & REPEATS:
            return False
    if (
        after == at + 1
        and text.plain[at] == _COLON
        and last & (CAPITAL | DIGIT)
        and following & SMALL
    ):
        return True  # an ending on an acronym or number: EU:s
    if text.plain[at] == FULL_STOP and last & SMALL and following & CAPITAL and at - first > 2:
        return False  # a missing space
    both = (last | following) & WORD
    return bool(
        shared
        & (_JOINS_LETTERS if both == LETTER else _JOINS_DIGITS if both == DIGIT else _JOINS_MIXED)
    )


@inline
def _sign_end(text: Characters, habits: Habits, start: int) -> int:
    role, at = text.roles[start], start + 1
    while not text.roles[at] & (WORD | SPACE):
        repeats = role & REPEATS and text.plain[at] == text.plain[start]
        stops = habits.joins_stops and role & text.roles[at] & STOP
        if not (repeats or stops or text.roles[at] & MARK or text.plain[at - 1] == _JOINER):
            break
        at += 1
    return at


@inline
def _listed_end(text: Characters, codes: Ints, listed: Listed, start: int, least: int) -> int:
    """Of the longest listed form that starts here and reaches `least`; 0 if there is none."""
    key, at, end = 0, start, 0
    while codes[at] != LINE_FEED:
        key, at = extended(key, codes[at]), at + 1
        kind = kind_of_key(listed, key)
        if kind == ABSENT:
            break
        if kind & (WHOLE | ENCLITIC) and at >= least:
            in_word = text.roles[at - 1] & (WORD | MARK) and text.roles[at] & (WORD | MARK)
            in_run = text.roles[at] & REPEATS and codes[at] == codes[at - 1]
            end = end if in_word or in_run else at
    return end


@inline
def _kind_between(text: Characters, listed: Listed, start: int, end: int) -> int:
    key = 0
    for at in range(start, end):
        key = extended(key, text.lower[at])
        if kind_of_key(listed, key) == ABSENT:
            return ABSENT
    return kind_of_key(listed, key)


@inline
def _clitic_end(
    text: Characters, listed: Listed, habits: Habits, start: int, sign: int, end: int
) -> int:
    """`sign` is the first place in the word that holds no letter."""
    if _kind_between(text, listed, start, sign + 1) & PROCLITIC:
        return sign + 1
    for at in range(sign, end):
        if not text.roles[at] & (WORD | MARK):
            for cut in range(max(at - 1, start + 1), at + 1):
                if _kind_between(text, listed, cut, end) & ENCLITIC:
                    return cut
    return sign + 1 if habits.elides and _is_elision(text, start, sign, end) else end


@inline
def _is_elision(text: Characters, start: int, sign: int, end: int) -> bool:
    """A short word that has lost its last vowel: the tailoring that UAX #29 suggests."""
    letters, last = sign - start, sign - 1
    if text.plain[sign] != APOSTROPHE or sign + 1 == end:
        return False
    if letters > (_LONGEST_ELIDED if text.roles[start] & SMALL else 2):
        return False
    if not (text.roles[last] & CONSONANT or text.lower[last - 1] == _Q):
        return False
    return bool(text.roles[sign + 1] & (VOWEL | DIGIT)) or (letters == 1 and end - sign > 2)


@inline
def _after_thousands(text: Characters, start: int, end: int) -> int:
    if end - start > 3 or not all_are(text, start, end, DIGIT):
        return end
    while text.plain[end] == BLANK:
        after = end + 1
        while text.roles[after] & DIGIT:
            after += 1
        if after != end + 4 or text.roles[after] & LETTER:
            break
        end = after
    return _word_end(text, end - 1, False)


@inline
def all_are(text: Characters, start: int, end: int, role: int) -> bool:
    at = start
    while at < end and text.roles[at] & role:
        at += 1
    return at == end
