"""What raw text shows of abbreviations, and of other words that keep the sign after them."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import regex

from xproj.tokeniser.conventions import Conventions
from xproj.tokeniser.raw_signs import LETTERS
from xproj.tokeniser.roles import Role
from xproj.tokeniser.tokens import plain

_WORD_AND_SIGN = regex.compile(rf"\W*({LETTERS}+)(\W?)\W*")
_ONE_LETTER = regex.compile(r"\p{Lo}\p{M}*")
_DOTTED = regex.compile(rf"\W*({LETTERS}+|\d\d?)\.")
_FEWEST_INITIALS = 3
_FEWEST_USES, _NEARLY_ALWAYS, _LONGEST_ABBREVIATION, _CHANCE = 2, 0.9, 4, 0.02


def learn_abbreviations(
    conventions: Conventions, lines: Sequence[str], chunks: Counter[str]
) -> None:
    """After Kiss and Strunk (2006): a short word that nearly always has its stop. It must also be
    inside lines more often than chance allows, or a language's last verbs would count."""
    last = Counter(line.rpartition(" ")[2] for line in lines)
    inside, final = Counter[str](), Counter[str]()
    for chunk, count in chunks.items():
        if chunk.endswith(".") and (dotted := _DOTTED.fullmatch(chunk)):
            word = "0" if dotted[1].isdecimal() else dotted[1]
            inside[word] += count - last[chunk]
            final[word] += last[chunk]
    usually_inside = (inside.total() + 1) / (inside.total() + final.total() + 2)
    unlikely = {w for w, n in inside.items() if n >= _FEWEST_USES and usually_inside**n < _CHANCE}
    if "0" in unlikely and inside["0"] > 2 * final["0"] and usually_inside < 0.5:
        conventions.habits = conventions.habits._replace(has_ordinals=True)
    letters = [word for word in inside if _ONE_LETTER.fullmatch(word) and inside[word]]
    if len(letters) >= _FEWEST_INITIALS and sum(inside[w] - 3 * final[w] for w in letters) > 0:
        conventions.habits = conventions.habits._replace(has_initials=True)
    for word, sign in _with_their_sign(chunks):
        is_short = len(word) <= _LONGEST_ABBREVIATION
        if sign == "." and is_short and word in unlikely and final[word] <= 0.1 * inside[word]:
            conventions.whole.add(word + sign)
        # A sign that is a letter inside words, but punctuation after most.
        elif (
            sign not in ".-"
            and conventions.role(sign) & Role.JOINS_LETTERS
            and sign in conventions.signs
        ):
            conventions.whole.add(plain(word + sign))


def _with_their_sign(chunks: Mapping[str, int]) -> Iterator[tuple[str, str]]:
    """Each word that nearly always has one sign after it, and that sign."""
    uses, pairs = Counter[str](), Counter[tuple[str, str]]()
    for chunk, count in chunks.items():
        if chunk.isalpha():
            uses[chunk] += count
        elif found := _WORD_AND_SIGN.fullmatch(chunk):
            uses[found[1]] += count
            pairs[found[1], found[2]] += count
    for (word, sign), count in pairs.items():
        if sign and count >= max(_FEWEST_USES, _NEARLY_ALWAYS * uses[word]):
            yield word, sign
