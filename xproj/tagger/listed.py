"""A tag dictionary from a speaker: some words, each with the only tags that it may have."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools, Ints
from xproj.perceptron.words import fold
from xproj.trees.sentences import Sentences
from xproj.trees.tags import NO_TAG, TAG_CODES, TAGS


def headwords(forms: pa.StringArray) -> pa.StringArray:
    """The forms as a list has them: in lower case, with one apostrophe and one digit."""
    return fold(pc.replace_substring(forms, "’", "'"))


@dataclass(frozen=True)
class TagList:
    entries: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by headword

    @classmethod
    def of(cls, pairs: Iterable[tuple[str, str]]) -> "TagList":
        """From a word and a tag at a time."""
        given = list(pairs)
        words = headwords(pa.array([word for word, _ in given], pa.string())).to_pylist()
        entries: dict[str, list[str]] = {}
        for word, tag in dict.fromkeys(zip(words, (tag for _, tag in given), strict=True)):
            entries.setdefault(word, []).append(tag)
        return cls(entries)

    def __len__(self) -> int:
        return len(self.entries)

    def pairs(self) -> list[tuple[str, str]]:
        return [(word, tag) for word, tags in self.entries.items() for tag in tags]

    def places(self, forms: pa.StringArray) -> Ints:
        """Each form's place among the entries; -1 if it has none."""
        if not self.entries:
            return np.full(len(forms), -1)
        encoded = forms.fill_null("").dictionary_encode()
        found = pc.index_in(headwords(encoded.dictionary), self._words).fill_null(-1)
        return np.asarray(np.asarray(found)[np.asarray(encoded.indices)])

    def allowed(self, forms: pa.StringArray, tags: Sequence[str]) -> Bools:
        """[form, tag]. A form that is not listed may have any."""
        return np.asarray(self._table[:, [TAG_CODES[tag] for tag in tags]][self.places(forms)])

    def rules_out(self, tagged: Sentences) -> Bools:
        """Which words have a tag that they may not have."""
        permitted = self._table[self.places(tagged.forms), tagged.tag_codes]
        return np.asarray(~permitted & np.asarray(tagged.tags.is_valid()))

    def admitting(self, gold: Sentences) -> "TagList":
        """With any further tags that gold text gives to listed words."""
        more = self.rules_out(gold) & (gold.tag_codes != NO_TAG)
        forms, tags = (each.filter(more).to_pylist() for each in (gold.forms, gold.tags))
        return TagList.of([*self.pairs(), *zip(forms, tags, strict=True)])

    def imposed(self, tagged: Sentences) -> Sentences:
        """A word whose tag is ruled out gets the first that is listed for it."""
        if not self.entries:
            return tagged
        places = pa.array(self.places(tagged.forms), mask=~self.rules_out(tagged))
        return replace(tagged, tags=pc.coalesce(self._first_tags.take(places), tagged.tags))

    @cached_property
    def _words(self) -> pa.StringArray:
        return pa.array(list(self.entries), pa.string())

    @cached_property
    def _first_tags(self) -> pa.StringArray:
        return pa.array([tags[0] for tags in self.entries.values()], pa.string())

    @cached_property
    def _table(self) -> Bools:
        """[entry, tag code], with a last row for all other words."""
        table = np.zeros((len(self) + 1, len(TAGS)), np.bool_)
        for row, tags in zip(table, self.entries.values(), strict=False):
            row[[TAG_CODES[tag] for tag in tags]] = True
        table[-1] = True
        return table
