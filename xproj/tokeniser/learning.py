"""Learn a tokeniser: from raw text, then from a treebank's tokens, then from the user's word."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from xproj.tokeniser.conventions import Conventions
from xproj.tokeniser.cutter import UnicodeCutter
from xproj.tokeniser.gold_tokens import GoldTokens
from xproj.tokeniser.raw_clitics import learn_clitics
from xproj.tokeniser.raw_edges import learn_edges
from xproj.tokeniser.raw_signs import SignUses, learn_signs, learn_stops
from xproj.tokeniser.raw_words import learn_abbreviations
from xproj.tokeniser.roles import CASELESS_LETTERS, IN_WORDS, Role, default_role
from xproj.tokeniser.splitting.training import learn_splitter
from xproj.tokeniser.tokeniser import Tokeniser
from xproj.tokeniser.tokens import Token, folded, plain
from xproj.tokeniser.treebank_evidence import apply_treebank

_FREQUENT_FORMS = 200
_MOST_UNSEEN_SPACED, _FEWEST_WORDS_TO_TELL = 0.01, 500


@dataclass(frozen=True)
class Orthography:
    """What you know of a language's spelling. It overrules whatever is learnt."""

    letters: str = ""
    """Characters that are letters wherever they stand, such as `"+:"`."""
    punctuation: str = ""
    """Characters that are never part of a word."""
    separators: str = ""
    """Characters that separate words as a space does, and are dropped."""
    stops: str = ""
    """Characters that end a sentence, in place of `.!?…` and of those that the text suggests."""
    abbreviations: tuple[str, ...] = ()
    """Forms that are never cut, such as `"etc."`; they may hold spaces."""
    clitics: tuple[str, ...] | None = None
    """Words that are written onto another with a mark between, such as `"il-"` or `"'n"`, in place
    of those that are learnt."""


def learn_tokeniser(
    language: str,
    treebank: Iterable[Sequence[Token]] | GoldTokens = (),
    text: Sequence[str] = (),
    given: Orthography | None = None,
) -> Tokeniser:
    """`text` has a sentence, a verse or a paragraph a line."""
    conventions = Conventions(dict.fromkeys(CASELESS_LETTERS, Role.LETTER))
    gold = treebank if isinstance(treebank, GoldTokens) else GoldTokens.of(treebank)
    seen, multiwords = gold
    chunks = Counter(" ".join(text).split())
    uses = SignUses(chunks)
    learn_signs(conventions, text, chunks, uses)
    learn_edges(conventions, chunks, uses)
    learn_stops(conventions, text)
    learn_clitics(conventions, chunks)
    learn_abbreviations(conventions, text, chunks)
    apply_treebank(conventions, seen)
    _overrule(conventions, given or Orthography())
    frequent = [form for form, _ in seen.lower.most_common(_FREQUENT_FORMS) if form.isalpha()]
    cutter = UnicodeCutter(conventions)
    if multiwords.multiwords:
        splitter = learn_splitter(gold.readings, token_uses(cutter, chunks) + seen.lower)
        multiwords = replace(multiwords, splitter=splitter)
    return Tokeniser(language, cutter, multiwords, frequent)


def token_uses(cutter: UnicodeCutter, chunks: Counter[str]) -> Counter[str]:
    """The `folded` tokens of a text, from its strings between spaces."""
    uses, counts = Counter[str](), np.array(list(chunks.values()), np.int64)
    if chunks:
        batch = Tokeniser(cutter=cutter).cut("\n".join(chunks))
        of_token = counts[batch.lines].repeat(np.diff(batch.offsets))
        for token, count in zip(batch.texts.to_pylist(), of_token.tolist(), strict=True):
            uses[folded(token)] += count
    return uses


def spaced_words_warning(treebank: Sequence[Sequence[Token]]) -> str | None:
    """If new text will have many words with a space inside that the treebank has not listed."""
    forms = Counter(folded(token.text) for sentence in treebank for token in sentence)
    once = sum(n == 1 and " " in form and not form[0].isdecimal() for form, n in forms.items())
    if once <= _MOST_UNSEEN_SPACED * max(forms.total(), _FEWEST_WORDS_TO_TELL):
        return None
    return (
        f"about {once / forms.total():.0%} of new text will be unseen words with a space inside, "
        "which plain text will not give; segment it first, and parse it as CoNLL-U"
    )


def _overrule(conventions: Conventions, given: Orthography) -> None:
    if given.stops:
        others = {*conventions.signs, *".!?…"} - set(given.stops)
        for sign in sorted(others):
            conventions.allow(sign, Role.STOP, False)
        for sign in given.stops:
            conventions.assign(sign, default_role(sign) & Role.JOINS_DIGITS | Role.STOP)
    for sign in given.punctuation:
        conventions.assign(sign, conventions.role(sign) & ~(IN_WORDS | Role.LETTER | Role.SPACE))
    for signs, role in ((given.letters, Role.LETTER), (given.separators, Role.SPACE)):
        for sign in signs:
            conventions.assign(sign, role)
    if given.clitics is not None:
        clitics = set(map(folded, given.clitics))
        conventions.proclitics = {clitic for clitic in clitics if not clitic[-1:].isalpha()}
        conventions.enclitics = clitics - conventions.proclitics
        conventions.habits = conventions.habits._replace(elides=False)
    parting = set(plain(given.punctuation + given.separators))
    whole = {form for form in conventions.whole if parting.isdisjoint(form)}
    conventions.whole = whole | set(map(plain, given.abbreviations))
