"""What raw text shows of its words: clitics that a sign sets off, and abbreviations."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

import regex

from xproj.tokeniser.conventions import Conventions
from xproj.tokeniser.raw_signs import LETTERS
from xproj.tokeniser.roles import Role
from xproj.tokeniser.tokens import folded, plain

_WORD = regex.compile(rf"{LETTERS}+(?:['-]{LETTERS}+)*")
_FIRST_PART = regex.compile(rf"({LETTERS}{{1,6}}['-])({LETTERS}.*)")
_LAST_PART = regex.compile(rf"(.*{LETTERS})(['-]{LETTERS}{{1,4}})")
_WORD_AND_SIGN = regex.compile(rf"\W*({LETTERS}+)(\W?)\W*")
_ONE_LETTER = regex.compile(r"\p{Lo}\p{M}*")
_DOTTED = regex.compile(rf"\W*({LETTERS}+|\d\d?)\.")
_FEWEST_HOSTS, _LEAST_ATTESTED, _MOST_NAMES = 3, 0.4, 0.85
_FEWEST_APOSTROPHE_FORMS = 12  # fewer tell nothing, and the rule for elision stays
_LEAST_HYPHEN_HOSTS = 0.02  # of the vocabulary, for the most productive: ex- is no word, but il- is
_ELIDED_WORDS, _MOST_FORMS = 12, 0.85
_FEWEST_USES, _NEARLY_ALWAYS, _LONGEST_ABBREVIATION, _CHANCE = 2, 0.9, 4, 0.02

_Hosts = dict[str, set[str]]


def learn_clitics(conventions: Conventions, chunks: Counter[str]) -> None:
    """A clitic is written onto many hosts, which are words by themselves and not just names."""
    words = {word for chunk in chunks for word in _WORD.findall(plain(chunk))}
    compounds = sorted(word for word in words if "'" in word or "-" in word)
    before: _Hosts = defaultdict(set)
    after: _Hosts = defaultdict(set)
    for word in compounds:
        if len(set(folded(word).split("-"))) == 1 and "-" in word:
            continue  # a doubled word
        if first := _FIRST_PART.fullmatch(word):
            before[folded(first[1])].add(first[2])
        if last := _LAST_PART.fullmatch(word):
            after[folded(last[2])].add(last[1])
    hosts = Counter(host for each in before.values() for host in set(map(folded, each)))
    # A noun may never be without an article, but then it has several.
    known = set(map(folded, words)) | {host for host, count in hosts.items() if count > 1}
    proclitics, enclitics = _productive(before, known), _productive(after, known)
    # In o'r, either half has several hosts. The one with more is the clitic.
    beaten = Counter[str]()
    for word in map(folded, compounds):
        first, last = _FIRST_PART.fullmatch(word), _LAST_PART.fullmatch(word)
        if first and last and first[1][:-1] == last[1]:
            wins = proclitics.get(first[1], 0) >= enclitics.get(last[2], 0)
            beaten[last[2] if wins else first[1]] += 1
    conventions.proclitics |= {c for c in proclitics if 2 * beaten[c] < len(before[c])}
    conventions.enclitics |= {c for c in enclitics if 2 * beaten[c] < len(after[c])}
    starts = Counter(folded(word).partition("'")[0] for word in compounds if "'" in word)
    if starts.total() >= _FEWEST_APOSTROPHE_FORMS:
        # Elided words are a closed class; before a glottal stop anything may stand.
        elides = sum(n for _, n in starts.most_common(_ELIDED_WORDS)) > _MOST_FORMS * starts.total()
        elides &= not any("'" in clitic for clitic in conventions.enclitics)
        conventions.habits = conventions.habits._replace(elides=elides)


def _productive(hosts: _Hosts, known: set[str]) -> dict[str, int]:
    """Those that may be clitics, each with its number of attested hosts."""
    found = {}
    for clitic, spellings in hosts.items():
        forms = set(map(folded, spellings))
        attested, names = len(forms & known), sum(host[0].isupper() for host in spellings)
        is_ending_of_names = clitic[0] in "'-" and names > _MOST_NAMES * len(spellings)
        if attested >= _LEAST_ATTESTED * len(forms) and not is_ending_of_names:
            found[clitic] = attested
    most = max((count for clitic, count in found.items() if "-" in clitic), default=0)
    with_hyphens = most >= max(_LEAST_HYPHEN_HOSTS * len(known), _FEWEST_APOSTROPHE_FORMS)
    fewest = {"'": _FEWEST_HOSTS, "-": 1 if with_hyphens else most + 1}
    return {c: n for c, n in found.items() if n >= fewest["-" if "-" in c else "'"]}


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
    if len(letters) >= _FEWEST_HOSTS and sum(inside[w] - 3 * final[w] for w in letters) > 0:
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
