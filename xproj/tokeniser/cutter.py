"""Sentences and tokens by Unicode's properties and one orthography's conventions."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from xproj.tokeniser.conventions import Conventions, Habits
from xproj.tokeniser.listed import ENCLITIC, PROCLITIC, WHOLE, Listed
from xproj.tokeniser.roles import WORD_SPACE, ZERO_WIDTH_SPACE, Role
from xproj.tokeniser.segmentation import segment
from xproj.tokeniser.tokens import SOFT_BREAK, Spans, code_points, folded, plain
from xproj.tokeniser.word_ends import Characters

ADDRESS = re.compile(r"(?:https?://|www\.)\S{0,2000}[\w/]|\b[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+")
_TYPED_STOP = re.compile(WORD_SPACE * 2)  # how Ethiopic's full stop is often written
_LONGEST_NAME = 64  # of a mailbox
_CHUNK_END = re.compile(r"\s")
_LISTS = ("whole", "proclitics", "enclitics")


class UnicodeCutter:
    def __init__(self, conventions: Conventions) -> None:
        self.conventions, self.enclitics = conventions, frozenset(conventions.enclitics)
        lists = conventions.whole, conventions.proclitics, conventions.enclitics
        self._listed = Listed.of(dict(zip((WHOLE, PROCLITIC, ENCLITIC), lists, strict=True)))

    @property
    def separators(self) -> str:
        signs = (ZERO_WIDTH_SPACE, WORD_SPACE, *self.conventions.signs)
        return "".join(sign for sign in signs if self.conventions.role(sign) & Role.SPACE)

    def to_settings(self) -> dict[str, Any]:
        conventions = self.conventions
        signs = {sign: [each.name for each in role] for sign, role in conventions.signs.items()}
        lists = {name: sorted(getattr(conventions, name)) for name in _LISTS}
        habits = conventions.habits._asdict()
        return {"orthography": {"signs": dict(sorted(signs.items())), **lists, "habits": habits}}

    @classmethod
    def from_settings(cls, settings: dict[str, Any]) -> "UnicodeCutter":
        stored = settings["orthography"]
        signs = {s: Role(sum(Role[name] for name in names)) for s, names in stored["signs"].items()}
        whole, proclitics, enclitics = (set(stored[name]) for name in _LISTS)
        return cls(Conventions(signs, whole, proclitics, enclitics, Habits(**stored["habits"])))

    def spans(self, text: str, split: bool) -> Spans:
        characters = self._characters(f"\n{text}\n")
        starts, ends, opens = segment(characters, self._listed, self.conventions.habits, split)
        return Spans(starts - 1, ends - 1, opens)

    def _characters(self, text: str) -> Characters:
        codes = code_points(text)
        table = np.zeros((3, int(codes.max()) + 1), np.int32)
        table[0, codes] = 1
        for code in np.flatnonzero(table[0]).tolist():
            character = chr(code)
            is_space = character.isspace()
            role = Role.SPACE if is_space else self.conventions.role(character)
            stands_for = " " if is_space and character not in f"\n{SOFT_BREAK}" else character
            table[:, code] = role, ord(plain(stands_for)), ord(folded(stands_for)[0])
        characters = Characters(*(row.take(codes) for row in table))
        for address in _addresses(text):
            characters.roles[address.start() : address.end()] = Role.LETTER
        for stop in _TYPED_STOP.finditer(text):
            characters.roles[stop.start() : stop.end()] = Role.STOP | Role.REPEATS
        return characters


def _addresses(text: str) -> Iterator[re.Match[str]]:
    """Only near a sign of one, since the pattern is slow."""
    for sign in ("://", "www.", "@"):
        end = 0
        while (at := text.find(sign, end)) >= 0:
            start, space = max(at - _LONGEST_NAME, end), _CHUNK_END.search(text, at)
            end = space.start() if space else len(text)
            yield from ADDRESS.finditer(text, start, end)
