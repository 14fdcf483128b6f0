"""All that a tokeniser learns from a treebank, in a form that can be kept for other texts."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from xproj.tokeniser.multiwords import Multiwords, learn_multiwords, with_multiwords_joined
from xproj.tokeniser.roles import Role
from xproj.tokeniser.tokens import Token
from xproj.tokeniser.treebank_evidence import Evidence

_BY_FORM = ("forms", "cut", "after", "before", "last", "lower")


class GoldTokens(NamedTuple):
    seen: Evidence
    multiwords: Multiwords

    @classmethod
    def of(cls, treebank: Iterable[Sequence[Token]]) -> "GoldTokens":
        sentences = list(map(with_multiwords_joined, treebank))
        return cls(Evidence(sentences), learn_multiwords(sentences))

    @property
    def readings(self) -> dict[str, list[str]]:
        """The words of each `folded` token."""
        return {form: [form] for form in self.seen.lower} | self.multiwords.multiwords

    def to_json(self) -> dict[str, Any]:
        return {name: getattr(self.seen, name) for name in _BY_FORM} | {
            "parted": [(sign, int(role), n) for (sign, role), n in self.seen.parted.items()],
            "inner_stops": list(self.seen.inner_stops.items()),
            "shows_spacing": self.seen.shows_spacing,
            "multiwords": self.multiwords.to_json(),
        }

    @classmethod
    def from_json(cls, values: dict[str, Any]) -> "GoldTokens":
        seen = Evidence([])
        for name in _BY_FORM:
            setattr(seen, name, Counter(values[name]))
        seen.parted = Counter({(sign, Role(role)): n for sign, role, n in values["parted"]})
        seen.inner_stops = Counter(dict(values["inner_stops"]))
        seen.shows_spacing = values["shows_spacing"]
        return cls(seen, Multiwords.from_json(values["multiwords"]))
