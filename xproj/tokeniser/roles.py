"""What each character can do. Unicode says most of it (UAX #29); text teaches the rest."""

import unicodedata
from enum import IntFlag
from functools import cache

import regex


class Role(IntFlag):
    """Stored models name these."""

    LETTER = 1 << 0
    DIGIT = 1 << 1
    MARK = 1 << 2  # an accent, joiner or soft hyphen: part of whatever comes before it
    SPACE = 1 << 3
    CAPITAL = 1 << 4
    SMALL = 1 << 5
    CONSONANT = 1 << 6
    VOWEL = 1 << 7
    JOINS_LETTERS = 1 << 8
    JOINS_DIGITS = 1 << 9
    JOINS_MIXED = 1 << 10  # a letter and a digit
    STARTS_WORD = 1 << 11
    ENDS_WORD = 1 << 12
    STOP = 1 << 13  # ends a sentence
    PAUSE = 1 << 14  # as a comma does: no sentence starts with it
    CLOSER = 1 << 15  # stays with its sentence after the stop, if no space comes between
    SPACED_CLOSER = 1 << 16  # even if one does
    REPEATS = 1 << 17  # a run of them is one token


WORD = Role.LETTER | Role.DIGIT
JOINS = Role.JOINS_LETTERS | Role.JOINS_DIGITS | Role.JOINS_MIXED
IN_WORDS = JOINS | Role.STARTS_WORD | Role.ENDS_WORD
HYPHENS, WORD_SPACE, ZERO_WIDTH_SPACE = "-‐‑", "፡", "\u200b"
# Tone marks that Unicode calls symbols, and glottal stops that it calls small, though they stand
# before capitals. A learnt tokeniser stores them, since saved ones rely on `default_role` as it is.
CASELESS_LETTERS = "¨¯˘˙˚˜˝⁻꜀꜁꜂꜃꜄꜅꜆꜇ꞌɂ"

_MID_NUMBER_OR_LETTER = r"\p{Word_Break=MidNumLet}\p{Word_Break=Single_Quote}"
_HYPHEN = regex.escape(HYPHENS)
# Of these only the first that matches counts.
_KINDS = {
    Role.SPACE: rf"[\s\x1c-\x1f{ZERO_WIDTH_SPACE}{WORD_SPACE}]",
    Role.MARK: r"[\p{M}\p{Cf}\p{Cc}\p{Word_Break=Extend}]",
    Role.DIGIT: r"[\p{Nd}\p{No}\p{Word_Break=Numeric}]",
    # Private use and unassigned characters are most often letters of a new orthography.
    Role.LETTER: r"[\p{L}\p{Nl}\p{Co}\p{Cn}\p{Word_Break=ALetter}]",
}
_OF_SIGNS = {
    Role.JOINS_LETTERS: rf"(?!:)[\p{{Word_Break=MidLetter}}{_MID_NUMBER_OR_LETTER}_{_HYPHEN}]",
    Role.JOINS_DIGITS: rf"(?!;)[\p{{Word_Break=MidNum}}{_MID_NUMBER_OR_LETTER}:/_{_HYPHEN}]",
    Role.JOINS_MIXED: rf"['’._{_HYPHEN}]",
    Role.ENDS_WORD: rf"[{_HYPHEN}]",  # the first half of a shared compound: Ein- und Ausgang
    Role.STOP: r"[\p{Sentence_Terminal}…།\u037e]",
    Role.PAUSE: r"\p{Terminal_Punctuation}",
    Role.CLOSER: r"[\p{Pe}\p{Quotation_Mark}]",
    Role.SPACED_CLOSER: r"[\p{Pe}»”›]",
    Role.REPEATS: r"[.`'\p{Pd}]",
}
_HAS_VOWEL_LETTERS = r"[\p{Latin}\p{Greek}\p{Cyrillic}]"
_VOWELS = frozenset("aeiouwyæøœıəɛɔɨʉαεηιουωаеиоуыэюяієәөүұъ")


@cache
def default_role(character: str) -> Role:
    for kind, pattern in _KINDS.items():
        if regex.match(pattern, character):
            return kind | _of_letter(character) if kind == Role.LETTER else kind
    return Role(sum(role for role, pattern in _OF_SIGNS.items() if regex.match(pattern, character)))


def is_sign(character: str) -> bool:
    return not default_role(character) & (WORD | Role.MARK | Role.SPACE)


def _of_letter(letter: str) -> Role:
    role = Role(0)
    if letter.isupper() or letter.istitle():
        role |= Role.CAPITAL
    elif letter.title() != letter:  # Georgian has capitals, but starts no sentence with them
        role |= Role.SMALL
    if regex.match(_HAS_VOWEL_LETTERS, letter):
        is_vowel = unicodedata.normalize("NFD", letter)[0].lower() in _VOWELS
        role |= Role.VOWEL if is_vowel else Role.CONSONANT
    return role
