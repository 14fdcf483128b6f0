"""Where one orthography departs from what Unicode says."""

from dataclasses import dataclass, field
from typing import NamedTuple

from xproj.tokeniser.roles import Role, default_role


class Habits(NamedTuple):
    elides: bool = True  # l'eau: a short word with an apostrophe comes off before a vowel
    joins_abbreviations: bool = True  # to their full stops
    has_initials: bool = False  # in a script without capitals: one letter and a stop
    has_ordinals: bool = False  # 3. Mai: the stop after one or two digits ends no sentence
    joins_ordinals: bool = True  # to their full stops
    joins_before_small: bool = False  # also where a small letter shows that no sentence ends
    joins_stops: bool = False  # ?! is one token
    joins_thousands: bool = False  # 10 000 is one token


@dataclass
class Conventions:
    """Forms have the ASCII apostrophe. One in lower case stands for any case: "no." for "No."."""

    signs: dict[str, Role] = field(default_factory=dict)  # in place of their default roles
    whole: set[str] = field(default_factory=set)  # never cut: etc., aujourd'hui, giáo viên
    proclitics: set[str] = field(default_factory=set)  # cut from a word's start: l', il-
    enclitics: set[str] = field(default_factory=set)  # cut from its end: n't, 's, -il
    habits: Habits = field(default_factory=Habits)

    def role(self, sign: str) -> Role:
        return self.signs.get(sign, default_role(sign))

    def allow(self, sign: str, roles: Role, allowed: bool = True) -> None:
        changed = self.role(sign) | roles if allowed else self.role(sign) & ~roles
        self.assign(sign, changed)

    def assign(self, sign: str, role: Role) -> None:
        self.signs[sign] = role
        if role == default_role(sign):
            del self.signs[sign]
