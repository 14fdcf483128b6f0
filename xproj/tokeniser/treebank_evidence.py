"""What a treebank's tokens show. CoNLL-X and tagged text have no spacing, so they show less."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

import regex

from xproj.tokeniser.conventions import Conventions
from xproj.tokeniser.cutter import ADDRESS
from xproj.tokeniser.raw_edges import keep_at_edge
from xproj.tokeniser.raw_signs import LETTERS, SignUses, make_letter
from xproj.tokeniser.roles import IN_WORDS, WORD, Role, default_role, is_sign
from xproj.tokeniser.tokens import Token, folded, plain

_PROCLITIC = regex.compile(f"{LETTERS}+['-]")
_ENCLITIC = regex.compile(rf"(?:['-]{LETTERS}+)+|{LETTERS}'{LETTERS}")
_ONLY_LETTERS = regex.compile(f"{LETTERS}+")
_INNER_SIGN = regex.compile(r"(?<=(\w))([\p{P}\p{S}])(?=(\w))")
_LEADING_SIGN = regex.compile(rf"^[^\w.](?={LETTERS})")
_TRAILING_SIGN = regex.compile(rf"(?<={LETTERS})[^\w.]$")
_THOUSANDS = regex.compile(r"\d{1,3}( \d{3})+")
_FEWEST_CLITIC_USES, _FEWEST_EXAMPLES, _ELISION_LEAD = 2, 3, 4
# Without spacing, a dash between words looks like a split hyphen, and so must far outnumber.
_DASH_ALLOWANCE = 5
_FEWEST_EDGE_FORMS, _FEWEST_UNSPACED_FORMS = 2, 8  # without spacing, clitics count among them
_LONGEST_LISTED = 40


class Evidence:
    def __init__(self, sentences: Sequence[Sequence[Token]]) -> None:
        self.forms: Counter[str] = Counter()
        self.cut: Counter[str] = Counter()  # strings seen as two or three tokens in a row
        self.after: Counter[str] = Counter()  # forms with no space before them
        self.before: Counter[str] = Counter()  # and with none after, before a word
        self.last: Counter[str] = (
            Counter()
        )  # a sentence's last word, if it has one stop, at its end
        self.parted: Counter[tuple[str, Role]] = Counter()  # signs cut out from between two words
        self.inner_stops: Counter[bool] = Counter()  # cut off inside a sentence: after a number?
        self.shows_spacing = any(not token.space_after for each in sentences for token in each)
        for sentence in sentences:
            self._add(sentence)
        spaced = {form for form in self.forms if " " in form}
        for words in ([plain(token.text) for token in each] for each in sentences if spaced):
            runs = (
                " ".join(words[n : n + size])
                for size in (2, 3)
                for n in range(len(words) + 1 - size)
            )
            self.cut.update(run for run in runs if run in spaced)
        self.lower: Counter[str] = Counter()
        for form, count in self.forms.items():
            self.lower[folded(form)] += count

    def _add(self, sentence: Sequence[Token]) -> None:
        texts = [*(plain(token.text) for token in sentence), ""]
        self.forms.update(texts[:-1])
        last = next((text for text in reversed(texts) if text[:1].isalnum()), "")
        self.last[last] += last.endswith(".") and last.count(".") == 1
        for place, (previous, token) in enumerate(pairwise(sentence), 1):
            if previous.space_after and self.shows_spacing:
                continue
            before, text, following = texts[place - 1 : place + 2]
            if before.isalnum() and text.isalnum():
                continue
            self.after[folded(text)] += 1
            self.before[folded(before)] += text[0].isalnum()
            self.cut[before + text] += 1
            is_glued = bool(following) and not (token.space_after and self.shows_spacing)
            self.cut[before + text + following] += is_glued
            if len(text) == 1 and is_glued and (role := _joining(before[-1], following[0])):
                self.parted[token.text, role] += 1
            if text == "." and following[:1].isalnum() and before.isalnum():
                self.inner_stops[before.isdecimal()] += 1


def apply_treebank(conventions: Conventions, seen: Evidence) -> None:
    """Wherever the treebank shows anything, it overrules what raw text suggested."""
    _learn_signs(conventions, seen)
    _learn_edges(conventions, seen)
    _learn_clitics(conventions, seen)
    _learn_habits(conventions, seen)
    conventions.whole -= {form for form in conventions.whole if seen.cut[form] > seen.forms[form]}
    for form, count in seen.forms.items():
        has_sign = not form.isalnum() and not _ONLY_LETTERS.fullmatch(form)
        # A stop that only ever ends a sentence shows no abbreviation.
        if (
            has_sign
            and count - seen.last[form] > seen.cut[form]
            and 1 < len(form) <= _LONGEST_LISTED
        ):
            conventions.whole.add(folded(form) if " " in form else form)


def _joining(before: str, after: str) -> Role | None:
    kinds = [
        default_role(each) & WORD or Role.LETTER * bool(default_role(each) & Role.MARK)
        for each in (before, after)
    ]
    if not all(kinds):
        return None
    if kinds[0] != kinds[1]:
        return Role.JOINS_MIXED
    return Role.JOINS_LETTERS if kinds[0] == Role.LETTER else Role.JOINS_DIGITS


def _learn_signs(conventions: Conventions, seen: Evidence) -> None:
    forms = {form: count for form, count in seen.forms.items() if not ADDRESS.search(form)}
    kept: Counter[tuple[str, Role]] = Counter()
    for form in (form for form in forms if not form.isalnum()):
        for before, sign, after in _INNER_SIGN.findall(form):
            if role := _joining(before, after):
                kept[sign, role] += forms[form]
    allowance = 1 if seen.shows_spacing else _DASH_ALLOWANCE
    for sign, role in sorted({*kept, *seen.parted}):
        if is_sign(sign) and sign not in "'’.":
            joins = allowance * kept[sign, role] >= seen.parted[sign, role]
            if seen.shows_spacing or kept[sign, role] > seen.parted[sign, role] or sign == "-":
                conventions.allow(sign, role, joins)
    uses = SignUses(forms)
    for sign in sorted({sign for form in forms for sign in form}):
        if sign != " " and conventions.role(sign) & Role.SPACE and not sign.isspace():
            conventions.assign(sign, Role.PAUSE if seen.forms[sign] else Role.MARK)
        elif is_sign(sign) and sign not in "'.-" and uses.forms[sign] >= 2 and not seen.forms[sign]:
            make_letter(conventions, sign, at_edges_too=True)
        elif is_sign(sign) and seen.forms[sign]:
            for variant in "'’" if sign == "'" else sign:
                if not uses.inner[sign] and sign in conventions.signs:
                    learnt = (IN_WORDS | Role.LETTER) & ~default_role(variant)
                    conventions.allow(variant, learnt, False)
                if seen.shows_spacing and seen.after[sign] > uses.trailing[sign]:
                    conventions.allow(variant, Role.ENDS_WORD, False)
            if not conventions.role(sign) & Role.JOINS_LETTERS:
                conventions.allow(sign, Role.ENDS_WORD | Role.STARTS_WORD, False)


def _learn_edges(conventions: Conventions, seen: Evidence) -> None:
    """A sign that is more often at the edge of a word, and no clitic, than a token by itself."""
    for role, pattern, clitics in (
        (Role.STARTS_WORD, _LEADING_SIGN, seen.after),
        (Role.ENDS_WORD, _TRAILING_SIGN, seen.before),
    ):
        kept: defaultdict[str, list[int]] = defaultdict(list)
        for form, count in seen.lower.items():
            is_clitic = seen.shows_spacing and 2 * clitics[form] >= count
            if not (form.isalnum() or is_clitic) and (sign := pattern.search(form)):
                kept[sign[0]].append(count)
        fewest = _FEWEST_EDGE_FORMS if seen.shows_spacing else _FEWEST_UNSPACED_FORMS
        for sign, counts in kept.items():
            if len(counts) >= fewest and sum(counts) > seen.forms[sign] and is_sign(sign):
                keep_at_edge(conventions, sign, role)


def _learn_clitics(conventions: Conventions, seen: Evidence) -> None:
    uncut: Counter[str] = Counter()
    for form, count in seen.lower.items():
        if (start := _PROCLITIC.match(form)) and start[0] != form:
            uncut[start[0]] += count
    proclitics = {f for f, n in seen.before.items() if _PROCLITIC.fullmatch(f) and n > uncut[f]}
    enclitics = {
        form
        for form, n in seen.after.items()
        if _ENCLITIC.fullmatch(form)
        and (n >= _FEWEST_CLITIC_USES or (seen.shows_spacing and not _is_ending(form, seen)))
    }
    for sign in "'-":
        examples = sum(n for form, n in seen.lower.items() if sign in form and len(form) > 1)
        for learnt, shown in (
            (conventions.proclitics, proclitics),
            (conventions.enclitics, enclitics),
        ):
            if examples >= _FEWEST_EXAMPLES and not any(sign in clitic for clitic in shown):
                learnt -= {clitic for clitic in learnt if sign in clitic}
            learnt |= {clitic for clitic in shown if sign in clitic}
        if sign == "'" and examples >= _FEWEST_EXAMPLES:
            uses = [
                sum(seen.lower[c] for c in each if sign in c) for each in (proclitics, enclitics)
            ]
            # To cut unlisted forms too, the sign must seldom be a letter, as it is in c'h.
            kept = sum(n for start, n in uncut.items() if sign in start)
            elides = uses[0] > max(uses[1], _ELISION_LEAD * kept)
            conventions.habits = conventions.habits._replace(elides=elides)
    conventions.proclitics -= {clitic for clitic in uncut if clitic not in proclitics}


def _is_ending(clitic: str, seen: Evidence) -> bool:
    return any(form.endswith(clitic) and form != clitic for form in seen.lower)


def _learn_habits(conventions: Conventions, seen: Evidence) -> None:
    def count(pattern: str, among: Counter[str] = seen.forms) -> int:
        matches = regex.compile(pattern).fullmatch
        return sum(n for form, n in among.items() if not form.isalnum() and matches(form))

    habits = conventions.habits
    abbreviations, ordinals = count(rf"{LETTERS}+\."), count(r"\d+\.")
    if abbreviations + seen.inner_stops[False] >= _FEWEST_EXAMPLES:
        habits = habits._replace(joins_abbreviations=2 * abbreviations >= seen.inner_stops[False])
    if ordinals + seen.inner_stops[True] >= _FEWEST_EXAMPLES:
        habits = habits._replace(
            has_ordinals=True, joins_ordinals=ordinals >= seen.inner_stops[True]
        )
    if not habits.joins_abbreviations:
        conventions.whole -= {form for form in conventions.whole if form.endswith(".")}
    conventions.habits = habits._replace(
        joins_before_small=abbreviations + ordinals > 0,
        joins_stops=count(r"[?!]{2,}") > count(r"[?!]{2}", seen.cut),
        joins_thousands=any(_THOUSANDS.fullmatch(form) for form in seen.forms),
    )
