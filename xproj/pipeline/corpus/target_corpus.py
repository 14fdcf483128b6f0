"""The target's text from all its corpora, and the way from its rows to each source's."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import accumulate
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Ints
from xproj.config.sections.bitext import Bitext
from xproj.formats.contracts.text import TEXT
from xproj.formats.storage.files import join
from xproj.formats.tables.table import RowGroup, Table, write_part
from xproj.pipeline.corpus.join import SENTENCE, Languages, digests, plan_join, with_occurrences
from xproj.pipeline.corpus.pairs import Pairs, have_same_ids, paired_rows
from xproj.pipeline.corpus.text import Text, read_text
from xproj.pipeline.store import Store

SourceTexts = Mapping[str, Mapping[int, Text]]  # by language, and by the number of the [[bitext]]

_GROUPS_A_PART = 5


class Corpus(NamedTuple):
    """One [[bitext]] as a target sees it. The anchor is the target's text, or else the pivot's."""

    languages: Languages
    anchor: Text
    pairs: dict[str, Pairs]  # from the anchor to each source, and to a pivot
    group: int
    pivot: str | None  # if it is joined with any other


@dataclass(frozen=True)
class TargetCorpus:
    """Ids count on through the target's corpora. Annotated sentences come first, with their own."""

    store: Store
    language: str
    corpora: dict[int, Corpus]
    annotated: Table | None = None  # their text

    @classmethod
    def of(
        cls,
        store: Store,
        bitexts: Sequence[Bitext],
        target: str,
        sources: SourceTexts,
        annotated: Table | None = None,
    ) -> "TargetCorpus":
        kinds = [tuple(sorted(bitext.files)) for bitext in bitexts]
        plan, corpora = plan_join([kind for kind in kinds if len(kind) > 1]), {}
        for number, (bitext, kind) in enumerate(zip(bitexts, kinds, strict=True)):
            group, pivot = plan.get(kind, (-1, ""))
            joined = [other for other in plan if plan[other][0] == group]
            texts = {code: own[number] for code, own in sources.items() if number in own}
            if target not in kind and not (any(target in k for k in joined) and {*texts} - {pivot}):
                continue
            for code in (target, *[pivot] * (len(joined) > 1)):
                if code in kind and code not in texts:
                    texts[code] = read_text(store, bitext, code)
            anchor = texts.pop(target if target in kind else pivot)
            pairs = {code: paired_rows(store, anchor, text) for code, text in texts.items()}
            corpora[number] = Corpus(kind, anchor, pairs, group, pivot if len(joined) > 1 else None)
        return cls(store, target, corpora, annotated)

    @property
    def key(self) -> str:
        """Of the target's ids. Which corpora are joined on its own text decides them too."""
        on_own = [(n, c.anchor, c.pivot == self.language and c.languages) for n, c in self.own]
        return self.store.fingerprints.of([on_own, self.annotated])

    @cached_property
    def text(self) -> Table:
        if self._has_own_ids:
            return self.own[0][1].anchor.table
        return self.store.stage(f"gather-{self.language}", self._gather, text=self).table(TEXT)

    def pairs_with(self, source: str) -> dict[int, Pairs]:
        return {n: c.pairs[source] for n, c in self.corpora.items() if source in c.pairs}

    def key_with(self, source: str) -> list[object]:
        """All that `rows_of` depends on."""
        pivots = [
            (n, c.languages, c.anchor, c.pairs.get(c.pivot or ""))
            for n, c in self.corpora.items()
            if c.pivot
        ]
        return [self, self.pairs_with(source), pivots]

    def has_same_ids(self, source: str) -> bool:
        pairs = self.pairs_with(source)
        is_direct = self._has_own_ids and list(pairs) == [self.own[0][0]]
        return is_direct and all(have_same_ids(each.ours, each.theirs) for each in pairs.values())

    def rows_of(self, source: str) -> pd.DataFrame:
        """For each `id` of the target: one `corpus`, and the source's `other` rows there."""
        frames = [
            self._ids(number).merge(_frame(pairs), on="row").assign(corpus=number)
            for number, pairs in self.pairs_with(source).items()
        ]
        rows = pd.concat(frames).sort_values(["id", "corpus", "other"])
        return rows[rows["corpus"] == rows.groupby("id")["corpus"].transform("first")]

    @property
    def own(self) -> list[tuple[int, Corpus]]:
        return [(n, c) for n, c in self.corpora.items() if c.anchor.language == self.language]

    @property
    def _has_own_ids(self) -> bool:
        return len(self.own) == 1 and self.own[0][0] == 0 and self.annotated is None

    @cached_property
    def starts(self) -> dict[int, int]:
        groups = self.annotated.row_groups() if self.annotated else ()
        first = max((group.ids[1] + 1 for group in groups), default=0)
        starts = accumulate((c.anchor.layout.rows for _, c in self.own), initial=first)
        return {number: start for (number, _), start in zip(self.own, starts, strict=False)}

    @cached_property
    def _repeats(self) -> "pd.Series[int]":
        """By the id that a row would have, that of the earlier row that is the same sentence."""
        repeats = pd.Series([], dtype=np.int64)
        for group in {c.group for _, c in self.own if c.pivot == self.language}:
            members = [number for number, corpus in self.own if corpus.group == group]
            rows = pd.concat(
                [self._sentences[n].eval(f"id = row + {self.starts[n]}") for n in members]
            )
            firsts = rows.groupby(SENTENCE)["id"].transform("min").set_axis(rows["id"])
            repeats = pd.concat([repeats, firsts[firsts != firsts.index]])
        if self.annotated is None:
            return repeats
        raw = pd.concat(
            digests(self.store, corpus.anchor.table, True).eval(f"id = row + {self.starts[n]}")
            for n, corpus in self.own
        )
        gold = with_occurrences(digests(self.store, self.annotated, True).sort_values("row"))
        same = with_occurrences(raw[~raw["id"].isin(repeats.index)]).merge(gold, on=SENTENCE)
        to_gold = same["row_y"].set_axis(same["id"])
        return pd.concat([repeats.map(to_gold).fillna(repeats).astype(np.int64), to_gold])

    @cached_property
    def _sentences(self) -> dict[int, pd.DataFrame]:
        """Which of the pivot's sentences each `row` of an anchor is. Corpora of the same languages
        count as one."""
        found: dict[int, pd.DataFrame] = {}
        for languages in {c.languages for c in self.corpora.values() if c.pivot}:
            members = {n: c for n, c in self.corpora.items() if c.languages == languages}
            parts = []
            for number, corpus in members.items():
                to_pivot = corpus.pairs.get(corpus.pivot or "")
                own = digests(self.store, (to_pivot.theirs if to_pivot else corpus.anchor).table)
                if to_pivot:
                    own = _frame(to_pivot).merge(own.rename(columns={"row": "other"}), on="other")
                parts.append(own[["row", "digest"]].drop_duplicates("row").assign(corpus=number))
            rows = with_occurrences(pd.concat(parts))
            found |= {number: rows[rows["corpus"] == number] for number in members}
        return found

    def _ids(self, number: int) -> pd.DataFrame:
        """The target's `id` for each `row` of this corpus's anchor."""
        corpus = self.corpora[number]
        if number in self.starts:
            rows = np.arange(corpus.anchor.layout.rows)
            ids = pd.Series(rows + self.starts[number])
            return pd.DataFrame(
                {"row": rows, "id": ids.map(self._repeats).fillna(ids).astype(np.int64)}
            )
        known = pd.concat(
            self._sentences[n].merge(self._ids(n), on="row")[[*SENTENCE, "id"]]
            for n, own in self.own
            if own.group == corpus.group
        )
        return self._sentences[number].merge(known, on=SENTENCE)[["row", "id"]]

    def _gather(self, folder: str) -> None:
        parts = list(_parts(self.annotated, 0, "", np.zeros(0, np.int64))) if self.annotated else []
        for number, corpus in self.own:
            prefix = f"{number + 1}:" if number and not corpus.anchor.layout.has_keys else ""
            repeats = np.sort(self._repeats.index.to_numpy(np.int64))
            parts += _parts(corpus.anchor.table, self.starts[number], prefix, repeats)
        largest = max((corpus.anchor.table for _, corpus in self.own), key=len)
        write = partial(_write_part, join(folder, TEXT.name))
        self.store.workers_for(largest).map(write, list(enumerate(parts)))


class _Part(NamedTuple):
    table: Table
    groups: dict[str, list[int]]
    start: int
    prefix: str
    repeats: Ints


def _frame(pairs: Pairs) -> pd.DataFrame:
    return pd.DataFrame(dict(zip(("row", "other"), pairs.ids(), strict=True)))


def _parts(table: Table, start: int, prefix: str, repeats: Ints) -> Iterator[_Part]:
    groups: Sequence[RowGroup] = table.row_groups()
    for some in (groups[n : n + _GROUPS_A_PART] for n in range(0, len(groups), _GROUPS_A_PART)):
        by_file = {each.file: [g.number for g in some if g.file == each.file] for each in some}
        first, end = repeats.searchsorted([start + some[0].ids[0], start + some[-1].ids[1] + 1])
        yield _Part(table, by_file, start, prefix, repeats[first:end])


def _write_part(folder: str, numbered: tuple[int, _Part]) -> None:
    number, (table, groups, start, prefix, repeats) = numbered
    rows = table.read_groups(groups)
    ids = rows["sentence_id"].to_numpy() + start
    rows = rows.set_column(0, "sentence_id", pa.array(ids))
    rows = rows.set_column(
        1, "reference", pc.binary_join_element_wise(prefix, rows["reference"], "")
    )
    write_part(folder, number, TEXT, rows.filter(~np.isin(ids, repeats)))
