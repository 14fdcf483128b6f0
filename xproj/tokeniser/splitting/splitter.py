"""A linear model that scores each cut of an unseen token, against 0 for leaving it whole."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from itertools import repeat
from math import exp, log, log1p
from typing import Any

from xproj.tokeniser.cutter import ADDRESS
from xproj.tokeniser.roles import Role, default_role
from xproj.tokeniser.splitting.rules import Rule, Rules, Split

_CACHED_FORMS = 200_000
_HOPELESS = -6.0  # the measures seldom add as much, and are slow


@dataclass(frozen=True)
class Splitter:
    """JSON values only. Forms are `folded`. Saved models rely on the features as they are."""

    rules: list[list[str]] = field(default_factory=list)
    weights: dict[str, float] = field(default_factory=dict)  # of contexts and of measures
    uses: dict[str, int] = field(default_factory=dict)  # as tokens, in raw text and the treebank
    words: list[str] = field(default_factory=list)  # the treebank's, which stay whole
    proclitics: list[str] = field(default_factory=list)  # the commonest, as they are written
    enclitics: list[str] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def best_cut(self, form: str, cut_ends: int = 0) -> Split | None:
        """`cut_ends` are those at which the form has already lost a clitic."""
        try:
            return self._decided[form, cut_ends]
        except KeyError:
            if len(self._decided) > _CACHED_FORMS:
                self._decided.clear()
            cut = self._decided[form, cut_ends] = self._best_cut(form, cut_ends)
            return cut

    def cuts(self, form: str) -> list[Split]:
        return self._rules.cuts(form)

    def is_word(self, form: str) -> bool:
        return form in self._words

    def contexts(self, cut: Split, form: str, cut_ends: int) -> tuple[str, ...]:
        """Each starts with its kind. Its weight tells how often such a cut was right."""
        rule, place, (host, clitic, stem, is_first) = cut.rule.name, cut.rule.place, cut.parts
        letters = stem[::-1] if is_first else stem  # from the cut outwards
        uses = self.uses.get(host, 0)
        standing = "unknown" if not uses else "rarer" if uses < self.uses.get(form, 0) else "common"
        return (
            f"rule\t{rule}",
            f"rule, 1 letter\t{rule}{letters[:1]}",
            f"rule, 2 letters\t{rule}{letters[:2]}",
            f"rule, far end\t{rule}{letters[-2:]}",
            f"rule, host\t{rule}{standing}",
            f"rule, length\t{rule}{min(len(letters), 6) // 2}",
            f"rule, depth\t{rule}{int(cut_ends & place > 0)}",
            f"place, host\t{place}{standing}",
            f"place, 3 letters\t{place}{letters[:3]}",
            f"place, far end\t{place}{letters[-1:]}",
            f"place, clitic\t{place}{clitic}",
        )

    def measures(self, cut: Split, form: str) -> dict[str, float]:
        """What raw text shows: a host stands alone and takes other clitics; a token with one
        clitic seldom takes more."""
        (host, _, stem, is_first), known = cut.parts, self.uses.keys()
        if is_first:
            others = {stem + each for each in self.enclitics}
            more = {form + each for each in self.enclitics}
        else:
            others = {each + stem for each in self.proclitics}
            more = {each + form for each in self.proclitics}
        others.discard(form)
        return {
            "host in text": host in known,
            "host in treebank": host in self._words,
            "token in text": form in known,
            "host's length": log(len(stem)),
            "host's clitics": log1p(len(known & others)),
            "token's clitics": log1p(len(known & more)),
        }

    def _best_cut(self, form: str, cut_ends: int) -> Split | None:
        if form in self._words or not (cuts := self.cuts(form)):
            return None
        odds = [exp(self._score(cut, form, cut_ends)) for cut in cuts]
        # Rival cuts mostly share a boundary, so their odds against no cut add up.
        best = cuts[odds.index(max(odds))]
        return best if sum(odds) > 1 and _leaves_words(best) and not ADDRESS.match(form) else None

    def _score(self, cut: Split, form: str, cut_ends: int) -> float:
        score = sum(map(self.weights.get, self.contexts(cut, form, cut_ends), repeat(0.0)))
        if score > _HOPELESS:
            for name, value in self.measures(cut, form).items():
                score += self.weights[name] * value
        return score

    @cached_property
    def _decided(self) -> dict[tuple[str, int], Split | None]:
        return {}

    @cached_property
    def _rules(self) -> Rules:
        return Rules(Rule(*each) for each in self.rules)

    @cached_property
    def _words(self) -> frozenset[str]:
        return frozenset(self.words)


def _leaves_words(cut: Split) -> bool:
    """Not bare signs, nor an accent without its letter."""
    has_letters = all(any(map(str.isalnum, rest)) for rest in (cut.before, cut.after) if rest)
    return has_letters and all(word and not default_role(word[0]) & Role.MARK for word in cut.words)
