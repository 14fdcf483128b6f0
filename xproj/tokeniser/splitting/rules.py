r"""Rewrite rules that put a word boundary into a token: `ne$` to `|e$` gives cara + e for carane.

A line feed marks each end of a token, and a tab parts its words, since no form holds either.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from xproj.tokeniser.roles import is_sign

EDGE, BREAK = "\n", "\t"
START, END, INSIDE = 1, 2, 3  # where a rule applies; as bits, the ends at which a token was cut
_OPEN_RULE_LETTERS, _LONGEST_FORM = 4, 60


class Rule(NamedTuple):
    written: str
    words: str

    @property
    def name(self) -> str:
        return f"{self.written}{BREAK}{self.words}{BREAK}"

    @property
    def place(self) -> int:
        return START if self.written[0] == EDGE else END if self.written[-1] == EDGE else INSIDE


class Split(NamedTuple):
    """A rule applied to a token."""

    rule: Rule
    before: str  # what it leaves of the token on either side
    after: str

    @property
    def words(self) -> list[str]:
        return (self.before + self.rule.words + self.after).strip(EDGE).split(BREAK)

    @property
    def parts(self) -> tuple[str, str, str, bool]:
        """The host, the clitic, the host's letters that the rule leaves alone, and whether the
        host comes first. Of a cut inside a token, the longer side is the host."""
        words = self.words
        if len(self.before) >= len(self.after):
            return words[0], words[-1], self.before[1:], True
        return words[-1], words[0], self.after[:-1], False


class Rules:
    def __init__(self, rules: Iterable[Rule]) -> None:
        self._at_edge: defaultdict[str, list[Rule]] = defaultdict(list)
        self._inside: defaultdict[str, list[Rule]] = defaultdict(list)
        for rule in rules:
            (self._inside if rule.place == INSIDE else self._at_edge)[rule.written].append(rule)
        self._longest = max(map(len, self._at_edge), default=0)

    def cuts(self, form: str) -> list[Split]:
        if len(form) > _LONGEST_FORM:
            return []
        text, found = EDGE + form + EDGE, []
        for size in range(2, min(len(form), self._longest) + 1):
            for rule in self._at_edge.get(text[:size], ()):
                found.append(Split(rule, "", text[size:]))
            for rule in self._at_edge.get(text[-size:], ()):
                found.append(Split(rule, text[:-size], ""))
        for written, rules in self._inside.items():
            if (at := text.find(written, 2, -2)) > 0:
                found += (Split(rule, text[:at], text[at + len(written) :]) for rule in rules)
        return found


def gold_cuts(
    form: str, words: Sequence[str], cut_ends: int = 0
) -> Iterator[tuple[str, int, list[Split]]]:
    """The token with its right first cuts; then each part that is left as its clitics come off,
    down to the host, which has none."""
    if len(form) > _LONGEST_FORM:
        return
    text, parted = EDGE + form + EDGE, EDGE + BREAK.join(words) + EDGE
    joints = [
        (i, j, p, q)
        for _, i, j, p, q in SequenceMatcher(None, text, parted, autojunk=False).get_opcodes()
        if BREAK in parted[p:q]
    ]
    if not joints:
        yield form, cut_ends, []
        return
    (_, j, _, q), (i, _, p, _) = joints[0], joints[-1]
    first = Split(Rule(text[:j], parted[:q]), "", text[j:])
    last = Split(Rule(text[i:], parted[p:]), text[:i], "")
    cuts = [cut for cut in (first, last) if cut.rule.written.strip(EDGE)]
    cuts = [cut for cut in cuts if (cut.before + cut.after).strip(EDGE)]
    for joint in joints:
        cuts += _inner_cuts(text, parted, *joint)
    if not cuts:
        return
    yield form, cut_ends, cuts
    host, off = max(range(len(words)), key=lambda n: len(words[n])), len(first.words) - 1
    if host >= off and first in cuts:
        yield from gold_cuts(first.words[-1], words[off:], cut_ends | START)
    elif last in cuts:
        yield from gold_cuts(last.words[0], words[: 1 - len(last.words)], cut_ends | END)


def _inner_cuts(text: str, parted: str, i: int, j: int, p: int, q: int) -> Iterator[Split]:
    """At a sign, whatever stands around it; and before a long clitic, however that is inflected."""
    spans = [(0, 0)] if j == i + 1 else [(1, 0), (0, 1)] if j == i else []
    spans = [(left, right) for left, right in spans if is_sign(text[i - left])]
    more = _OPEN_RULE_LETTERS - (j - i)
    if more > 0 and text[j : j + more] == parted[q : q + more] and len(text) - j <= j:
        spans.append((0, more))
    for left, right in spans:
        start, end = i - left, j + right
        if start > 1 and end < len(text) - 1:
            yield Split(
                Rule(text[start:end], parted[p - left : q + right]), text[:start], text[end:]
            )
