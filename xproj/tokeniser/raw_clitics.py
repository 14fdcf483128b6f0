"""Clitics that an apostrophe or hyphen sets off (l', il-, 's), told in raw text from glottal stops
and compounds: they are a closed class, and their hosts are words by themselves."""

from collections import Counter, defaultdict
from collections.abc import Mapping

import regex

from xproj.tokeniser.conventions import Conventions
from xproj.tokeniser.raw_signs import LETTERS
from xproj.tokeniser.roles import Role, default_role
from xproj.tokeniser.tokens import folded, plain

_WORD = regex.compile(rf"{LETTERS}+(?:['-]{LETTERS}+)*")
_FIRST_PART = regex.compile(rf"({LETTERS}{{1,6}}['-])({LETTERS}.*)")
_LAST_PART = regex.compile(rf"(.*{LETTERS})(['-]{LETTERS}{{1,4}})")
_FEWEST_HOSTS, _LEAST_ATTESTED, _ATTESTED_TO_REPEATED, _MOST_NAMES = 3, 0.4, 0.7, 0.85
_FEWEST_FORMS, _FEWEST_WORDS = 12, 2000  # less of both tells nothing, and the elision rule stays
_LEAST_HYPHEN_HOSTS = 0.02  # of the vocabulary, for the most productive: ex- is no word, but il- is
_CLASS_SIZE, _LEAST_EXPLAINED, _NEARLY_ALL, _LEAST_TRIGRAPH_SHARE = 12, 0.6, 0.9, 0.3
_EDGES = Role.STARTS_WORD | Role.ENDS_WORD
_SHORTEST_DOUBLED, _SHORT_TEXT = 3, 15_000
_GLOTTAL_STOPS = frozenset("ꞌʼʻʔɂ")

_Hosts = dict[str, set[str]]


def learn_clitics(conventions: Conventions, chunks: Counter[str]) -> None:
    words = Counter[str]()
    for chunk, count in chunks.items():
        for word in (chunk,) if chunk.isalpha() else _WORD.findall(plain(chunk)):
            words[word] += count
    known = set(map(folded, words))
    least_attested = _LEAST_ATTESTED
    if words.total() < _SHORT_TEXT:  # in which few words of any kind are seen twice
        repeated = sum(count > 1 for count in words.values()) / max(len(words), 1)
        least_attested = min(least_attested, _ATTESTED_TO_REPEATED * repeated)
    for sign in "'-":
        compounds = {w: n for w, n in words.items() if sign in w and not _is_doubled(w)}
        proclitics, enclitics = _candidates(compounds, sign, known, least_attested)
        is_at_both_edges = _EDGES in conventions.role(sign)
        least = _NEARLY_ALL if is_at_both_edges else _LEAST_EXPLAINED
        if _explained(proclitics, enclitics, compounds, sign) >= least:
            conventions.proclitics |= set(proclitics)
            conventions.enclitics |= set(enclitics)
    forms = sum("'" in word for word in known)
    is_letter = conventions.role("'") & _EDGES
    # A few stray apostrophes are in foreign words, unless they are slips for a glottal stop.
    has_none = not forms and words.total() >= _FEWEST_WORDS
    has_glottals = sum(not _GLOTTAL_STOPS.isdisjoint(word) for word in known) >= _FEWEST_HOSTS
    if forms >= _FEWEST_FORMS or is_letter or has_none or has_glottals:
        before, after = ("'" in "".join(c) for c in (conventions.proclitics, conventions.enclitics))
        conventions.habits = conventions.habits._replace(elides=before and not after)


def _is_doubled(word: str) -> bool:
    """Perhaps with an affix on one half: berkata-kata."""
    shorter, longer = sorted(folded(word).partition("-")[::2], key=len)
    return shorter == longer or (len(shorter) >= _SHORTEST_DOUBLED and shorter in longer)


def _candidates(
    compounds: Mapping[str, int], sign: str, known: set[str], least_attested: float
) -> tuple[dict[str, int], dict[str, int]]:
    """Proclitics and enclitics, each with its number of attested hosts."""
    before: _Hosts = defaultdict(set)
    after: _Hosts = defaultdict(set)
    rivals = []
    for word in compounds:
        first = _FIRST_PART.fullmatch(word)
        if first and sign in first[1] and not _keeps_its_vowel(first[1]):
            before[folded(first[1])].add(first[2])
        if (last := _LAST_PART.fullmatch(word)) and sign in last[2]:
            after[folded(last[2])].add(last[1])
        if first and last and first[1][:-1] == last[1]:
            rivals.append((folded(first[1]), folded(last[2])))
    if sign == "-":  # a noun may never be without an article, but then it has several
        hosts = Counter(host for each in before.values() for host in set(map(folded, each)))
        known = known | {host for host, count in hosts.items() if count > 1}
    proclitics, enclitics = (
        _productive(each, sign, known, least_attested) for each in (before, after)
    )
    # In o'r, either half has several hosts. The one with more is the clitic.
    beaten = Counter(b if proclitics.get(a, 0) >= enclitics.get(b, 0) else a for a, b in rivals)
    return (
        {c: n for c, n in proclitics.items() if 2 * beaten[c] < len(before[c])},
        {c: n for c, n in enclitics.items() if 2 * beaten[c] < len(after[c])},
    )


def _keeps_its_vowel(start: str) -> bool:
    """Then nothing was elided, and its apostrophe is a glottal stop: nga'an, but qu'il and w'ap."""
    letters = "".join(filter(str.isalpha, start.lower()))
    is_vowel = any(default_role(last) & Role.VOWEL for last in letters[-1:])
    return start[-1] == "'" and is_vowel and not letters.endswith(("qu", "w", "y"))


def _productive(hosts: _Hosts, sign: str, known: set[str], least_attested: float) -> dict[str, int]:
    found = {}
    for clitic, spellings in hosts.items():
        forms = set(map(folded, spellings))
        attested, names = len(forms & known), sum(host[0].isupper() for host in spellings)
        is_ending_of_names = clitic[0] == sign and names > _MOST_NAMES * len(spellings)
        if attested >= least_attested * len(forms) and not is_ending_of_names:
            found[clitic] = attested
    if sign == "'":
        return {clitic: n for clitic, n in found.items() if n >= _FEWEST_HOSTS}
    most = max(found.values(), default=0)
    if most < max(_LEAST_HYPHEN_HOSTS * len(known), _FEWEST_FORMS):
        return {}
    # An article has rare forms (maċ-), but a rare second half is a compound's.
    return {c: n for c, n in found.items() if c[-1] == sign or n >= _FEWEST_HOSTS}


def _explained(
    proclitics: dict[str, int], enclitics: dict[str, int], compounds: Mapping[str, int], sign: str
) -> float:
    """The share of the forms with the sign that a few of these clitics account for."""
    commonest = [clitic for clitic, _ in Counter(proclitics | enclitics).most_common(_CLASS_SIZE)]
    starts = tuple(clitic for clitic in commonest if clitic in proclitics)
    ends = tuple(clitic for clitic in commonest if clitic in enclitics)
    forms = set(map(folded, compounds))
    rest = {form for form in forms if not (form.startswith(starts) or form.endswith(ends))}
    # Between the same two letters the sign is one letter with them (c'h), and tells nothing.
    trigraphs = Counter(form[form.index(sign) - 1 :][:3] for form in rest)
    spelt = max(trigraphs.values(), default=0)
    spelt *= spelt >= max(_LEAST_TRIGRAPH_SHARE * len(forms), _FEWEST_FORMS)
    return (len(forms) - len(rest)) / max(len(forms) - spelt, 1)
