"""Signs that raw text shows to be letters at a word's edge: glottal stops (ta'), tones (=ble)."""

from collections import Counter, defaultdict

import regex

from xproj.tokeniser.conventions import Conventions
from xproj.tokeniser.raw_signs import APOSTROPHES, LETTERS, SignUses
from xproj.tokeniser.roles import Role, default_role, is_sign
from xproj.tokeniser.tokens import folded

_EDGES = regex.compile(rf"\W*?(\W?)({LETTERS}(?:.*\w)?)(\W?)\W*")
# These keep to certain words, or to one edge, without being part of the word.
_PUNCTUATION = regex.compile(
    r"(?![-‐‑‘’])[\p{Terminal_Punctuation}\p{Pd}\p{Pi}\p{Pf}\p{Ps}\p{Pe}\p{Bidi_Mirrored}…¿¡*†‡]"
)
_TONE_NUMBER = regex.compile(rf"(?<={LETTERS})\p{{No}}+")
_QUOTES = f'{APOSTROPHES}"`´'
_FEWEST_FORMS, _LEAST_FORM_SHARE = 3, 0.01
_NEARLY_ALWAYS, _LEAST_LEXICAL_SHARE = 0.8, 0.5
_LEAST_TONE_SHARE = 0.2  # lower, since many words differ only in their tone


def learn_edges(conventions: Conventions, chunks: Counter[str], uses: SignUses) -> None:
    words, capitals = Counter[str](), Counter[str]()
    with_sign: defaultdict[tuple[str, Role], Counter[str]] = defaultdict(Counter)
    for chunk, count in chunks.items():
        if chunk.isalpha():
            words[folded(chunk)] += count
        elif found := _EDGES.fullmatch(chunk):
            before, word, after = found[1], folded(found[2]), found[3]
            words[word] += count
            if not (before and after and before in _QUOTES and after in _QUOTES):
                with_sign[before, Role.STARTS_WORD][word] += count
                with_sign[after, Role.ENDS_WORD][word] += count
                capitals[before] += count * found[2][0].isupper()
    fewest = max(_FEWEST_FORMS, _LEAST_FORM_SHARE * len(words))
    open_speech = {s for s, n in capitals.items() if 2 * n > with_sign[s, Role.STARTS_WORD].total()}
    for (sign, edge), hosts in with_sign.items():
        if len(hosts) < fewest or not (sign and is_sign(sign)) or _PUNCTUATION.match(sign):
            continue
        if conventions.role(sign) & Role.SPACE:
            continue
        # Any word may be quoted or end a clause, but a letter is on its word every time.
        repeated = sum(n for w, n in hosts.items() if words[w] > 1)
        lexical = sum(n for w, n in hosts.items() if n > 1 and n >= _NEARLY_ALWAYS * words[w])
        if sign in _QUOTES:
            is_letter = lexical >= _LEAST_LEXICAL_SHARE * hosts.total()
        else:
            is_letter = lexical >= _LEAST_TONE_SHARE * repeated and hosts.total() > uses.alone[sign]
            is_letter &= edge == Role.ENDS_WORD or sign not in open_speech
        if is_letter:
            keep_at_edge(conventions, sign, edge)
    _learn_unpaired_quotes(conventions, uses, open_speech)
    tones = Counter("".join(_TONE_NUMBER.findall(" ".join(words))))
    for number in (number for number, forms in tones.items() if forms >= fewest):
        conventions.assign(number, Role.LETTER)


def keep_at_edge(conventions: Conventions, sign: str, edge: Role) -> None:
    for variant in "'’" if sign in "'’" else sign:
        if not default_role(variant) & edge:
            conventions.allow(variant, edge | Role.JOINS_LETTERS)
        if variant == "'":  # so that it may stand beside a hyphen: olo'-olo'
            conventions.allow(variant, Role.REPEATS, False)


def _learn_unpaired_quotes(conventions: Conventions, uses: SignUses, open_speech: set[str]) -> None:
    """Quotation marks come in pairs, so those that one edge of words has in excess are letters,
    unless they stand before capitals, and so carry a quotation on into a new paragraph."""
    for signs in (APOSTROPHES, '"“”„'):
        leading = sum(uses.leading[s] for s in signs if not conventions.role(s) & Role.STARTS_WORD)
        trailing = sum(uses.trailing[s] for s in signs if not conventions.role(s) & Role.ENDS_WORD)
        closing = trailing + sum(uses.alone[sign] for sign in signs)
        for edge, own, other in (
            (Role.ENDS_WORD, uses.trailing, leading),
            (Role.STARTS_WORD, uses.leading, closing),
        ):
            count = sum(own[sign] for sign in signs if sign in _QUOTES)
            if count >= max(2 * other + _FEWEST_FORMS, _LEAST_FORM_SHARE * uses.trailing.total()):
                for sign in (s for s in signs if s in _QUOTES and 3 * own[s] >= count):
                    if edge == Role.ENDS_WORD or sign not in open_speech:
                        keep_at_edge(conventions, sign, edge)
