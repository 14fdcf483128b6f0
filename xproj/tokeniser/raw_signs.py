"""What raw text shows of its signs: which are letters, which part words, which end sentences."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import regex

from xproj.tokeniser.conventions import Conventions
from xproj.tokeniser.roles import HYPHENS, IN_WORDS, JOINS, WORD, Role, default_role, is_sign

LETTERS = r"[\p{L}\p{M}\p{Cf}]"
_SIGNS = regex.compile(
    rf"(?P<before>{LETTERS})?(?P<signs>[\p{{P}}\p{{S}}]+)(?=(?P<after>{LETTERS})?)"
)
_MAY_STOP = regex.compile(rf"(?![{HYPHENS},፡])[\p{{P}}\p{{S}}\p{{No}}]")
APOSTROPHES, _NEVER_LETTERS = "'’‘", ".,"
_FEWEST_FORMS, _LEAST_FORM_SHARE, _LEAST_INNER_SHARE = 3, 0.01, 0.15
_MOST_ALONE_SHARE = 0.1
_FEWEST_LINE_ENDS, _LEAST_LINE_SHARE, _LEAST_FINAL_SHARE = 3, 0.02, 0.6


class SignUses:
    """How often each sign is inside, before or after a word, or apart from any."""

    def __init__(self, chunks: Mapping[str, int]) -> None:
        self.inner, self.leading, self.trailing, self.alone = (Counter[str]() for _ in range(4))
        self.forms: defaultdict[str, int] = defaultdict(int)  # that have it inside
        for chunk, count in chunks.items():
            for run in () if chunk.isalnum() else _SIGNS.finditer(chunk):
                signs, before, after = run["signs"], run["before"], run["after"]
                for place, sign in enumerate(signs):
                    if before and after and len(signs) <= 2:
                        self.inner[sign] += count
                        self.forms[sign] += 1
                    elif before and place == 0:
                        self.trailing[sign] += count
                    elif after and place == len(signs) - 1:
                        self.leading[sign] += count
                    else:
                        self.alone[sign] += count

    def total(self, sign: str) -> int:
        return sum(each[sign] for each in (self.inner, self.leading, self.trailing, self.alone))


def learn_signs(
    conventions: Conventions, lines: Sequence[str], chunks: Counter[str], uses: SignUses
) -> None:
    for sign, inner in uses.inner.items():
        if not is_sign(sign) or sign in APOSTROPHES + HYPHENS:
            continue
        is_common = uses.forms[sign] >= max(_FEWEST_FORMS, _LEAST_FORM_SHARE * len(chunks))
        if is_common and inner > 2 * chunks.total() and inner > _LEAST_FORM_SHARE * len(lines):
            conventions.assign(sign, Role.SPACE)
        elif (
            is_common
            and sign not in _NEVER_LETTERS
            and inner >= _LEAST_INNER_SHARE * uses.total(sign)
        ):
            make_letter(conventions, sign, uses.alone[sign] <= _MOST_ALONE_SHARE * uses.total(sign))


def make_letter(conventions: Conventions, sign: str, at_edges_too: bool) -> None:
    """At a word's edge, a sign that also serves as punctuation is still taken for that."""
    roles = JOINS if not at_edges_too else IN_WORDS
    if default_role(sign) & (Role.PAUSE | Role.STOP | Role.CLOSER):
        roles = Role.JOINS_LETTERS
    if unicodedata.category(sign) in ("Ps", "Pd"):
        roles &= JOINS
    conventions.allow(sign, roles & ~Role.JOINS_DIGITS)


def learn_stops(conventions: Conventions, lines: Sequence[str]) -> None:
    """Also a numeral that looks like the script's stop, and is typed for it (৷ for ।)."""
    text = "\n".join(lines)
    for sign, count in Counter(line.rstrip("\"'’”»)] ")[-1:] for line in lines).items():
        is_common = count >= max(_FEWEST_LINE_ENDS, _LEAST_LINE_SHARE * len(lines))
        if not (is_common and _MAY_STOP.fullmatch(sign)) or default_role(sign) & Role.CLOSER:
            continue
        # A verse may have several sentences, so less will do for a sign that ends most lines.
        if count >= _LEAST_FINAL_SHARE * text.count(sign) / (2 if 2 * count > len(lines) else 1):
            role = conventions.role(sign) & ~(WORD | Role.ENDS_WORD)
            conventions.assign(sign, role | Role.STOP)
