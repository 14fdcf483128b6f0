"""Affixes that the sources have as words, such as Indonesian -nya for `his`.

A treebank may write them as words too, and a model that has only seen them attached takes each for
an unknown noun or verb. So some training sentences show them split off.
"""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools, Floats, Ints, offsets_of, run_totals
from xproj.evaluation.attachment import main_labels
from xproj.projection.soft_links import SoftLinks
from xproj.projection.sources import Source
from xproj.trees.sentences import ROOT, Sentences

_FUNCTION_TAGS = pa.array(
    ["ADP", "ADV", "AUX", "CCONJ", "CONJ", "DET", "PART", "PRON", "PRT", "SCONJ"]
)
_LONGEST, _SHORTEST_HOST, _FEWEST_HOSTS, _HOSTS_A_USE_ALONE = 6, 3, 15, 4
_LEAST_EXCESS, _MOST_CLITICS, _UNLINKED = 0.2, 30, 0.3
_EXAMPLES = 50  # of each clitic
_ABSENT = -1  # the number of a form that the text lacks


@dataclass(frozen=True)
class Clitic:
    ending: str  # as it is written onto its host
    tag: str
    label: str


def find_clitics(
    batches: Iterable[tuple[Sentences, Mapping[str, Source]]], weights: Mapping[str, float]
) -> list[Clitic]:
    """Endings with which a word's translation has some unlinked function word far more often."""
    uses, linked, unlinked = Counter[str](), list[pa.Table](), list[pa.Table]()
    for target, sources in batches:
        words = pc.utf8_lower(target.forms)
        uses.update({row["values"]: row["counts"] for row in pc.value_counts(words).to_pylist()})
        votes = np.zeros(target.words)
        for name, source in sources.items():
            links = SoftLinks.of(target, source)
            votes += weights[name] * (links.of_target.probabilities > _UNLINKED)
            unlinked.append(_unlinked_dependents(words, source.sentences, links, weights[name]))
        linked.append(pa.table({"word": words, "weight": votes}))
    if not unlinked:
        return []
    numbers = {word: number for number, word in enumerate(uses)}
    rates = _Rates.of(pa.array(uses, pa.string()), *map(pa.concat_tables, (linked, unlinked)))

    found: dict[Clitic, float] = {}
    for ending, hosts in sorted(_endings(uses).items(), key=lambda each: (len(each[0]), each[0])):
        if len(hosts) >= max(_FEWEST_HOSTS, _HOSTS_A_USE_ALONE * uses[_alone(ending)]):
            bare = rates.mean([numbers[host] for host in hosts])
            marked = rates.mean([numbers.get(_joined(host, ending), _ABSENT) for host in hosts])
            excess = np.maximum(marked - bare, 0)
            if excess.sum() >= _LEAST_EXCESS:
                found[Clitic(ending, *rates.kinds[excess.argmax()].split("\t", 1))] = len(hosts)
    return sorted(found, key=lambda clitic: -found[clitic])[:_MOST_CLITICS]


class _Rates(NamedTuple):
    """How often each form's translation has an unlinked function word of each kind."""

    kinds: list[str]  # a tag, a tab and a label
    is_linked: Bools  # by form, and then false for _ABSENT
    forms: Ints
    of_kind: Ints
    rates: Floats

    @classmethod
    def of(cls, forms: pa.StringArray, linked: pa.Table, unlinked: pa.Table) -> "_Rates":
        own, hosts = (np.asarray(pc.index_in(rows["word"], forms)) for rows in (linked, unlinked))
        totals = np.bincount(own, linked["weight"], len(forms) + 1)
        kinds = unlinked["kind"].combine_chunks().dictionary_encode()
        width = max(len(kinds.dictionary), 1)
        cells, of_row = np.unique(hosts * np.int64(width) + kinds.indices, return_inverse=True)
        hosts, of_kind = np.divmod(cells, width)
        rates = np.bincount(of_row, unlinked["weight"]) / np.where(totals, totals, 1)[hosts]
        return cls(kinds.dictionary.to_pylist(), totals > 0, hosts, of_kind, rates)

    def mean(self, forms: list[int]) -> Floats:
        """By kind. Each form counts alike, so that one common word makes no clitic."""
        is_chosen = np.zeros_like(self.is_linked)
        is_chosen[forms] = self.is_linked[forms]
        cells = is_chosen[self.forms]
        totals = np.bincount(self.of_kind[cells], self.rates[cells], len(self.kinds))
        return np.asarray(totals / max(is_chosen.sum(), 1))


def with_clitics_split(text: Sentences, clitics: Sequence[Clitic]) -> tuple[Sentences, Ints]:
    """A few sentences for each clitic, in which it hangs from its host as a word of its own.

    Also for each word its place in `text`; -1 for a clitic.
    """
    lower, which = pc.utf8_lower(text.forms).dictionary_encode(), np.full(text.words, -1)
    forms, random = lower.dictionary.to_pylist(), np.random.default_rng(1)
    known = set(forms)
    for number, clitic in enumerate(clitics):
        bears = np.array(pc.ends_with(lower.dictionary, clitic.ending))
        bears[bears] = [_host(forms[n], clitic.ending) in known for n in np.flatnonzero(bears)]
        places = np.flatnonzero(bears[lower.indices])
        which[random.permutation(places)[:_EXAMPLES]] = number
    chosen = run_totals(which >= 0, text.offsets) > 0
    origins = np.flatnonzero(np.repeat(chosen, text.lengths))
    text, which = text.take(chosen), which[origins]

    firsts = offsets_of(1 + (which >= 0))  # each word's new place
    old, offsets = np.repeat(np.arange(text.words), np.diff(firsts)), firsts[text.offsets]
    split, hosts = text.take_words(old, text.ids, offsets), firsts[:-1][which >= 0]
    starts = np.repeat(offsets[:-1], split.lengths)
    heads = np.where(split.heads > ROOT, firsts[text.head_places[old]] - starts + 1, split.heads)
    heads[hosts + 1] = hosts - starts[hosts] + 1
    forms, tags, labels = (column.to_pylist() for column in (split.forms, split.tags, split.labels))
    for host, clitic in zip(hosts.tolist(), (clitics[n] for n in which[which >= 0]), strict=True):
        forms[host : host + 2] = _host(forms[host], clitic.ending), _alone(clitic.ending)
        tags[host + 1], labels[host + 1] = clitic.tag, clitic.label
    origins = origins[old]
    origins[hosts + 1] = -1
    columns = (pa.array(column, pa.string()) for column in (forms, tags, labels))
    return replace(
        split,
        heads=heads.astype(np.int32),
        **dict(zip(("forms", "tags", "labels"), columns, strict=True)),
    ), origins


def _unlinked_dependents(
    words: pa.StringArray, trees: Sentences, links: SoftLinks, weight: float
) -> pa.Table:
    partners, sure = links.of_source.words, links.of_source.probabilities > _UNLINKED
    is_function = np.asarray(pc.is_in(trees.tags, _FUNCTION_TAGS))
    extra = np.flatnonzero(is_function & ~sure & (trees.head_places >= 0) & sure[trees.head_places])
    kinds = pc.binary_join_element_wise(
        trees.tags.take(extra), main_labels(trees).take(extra), "\t"
    )
    hosts = words.take(partners[trees.head_places[extra]])
    return pa.table({"word": hosts, "kind": kinds, "weight": np.full(len(extra), weight)})


def _endings(words: Mapping[str, int]) -> dict[str, list[str]]:
    """Each with the words that it is written onto."""
    hosts = defaultdict(list)
    for word in words:
        for cut in range(max(len(word) - _LONGEST, _SHORTEST_HOST), len(word)):
            letter, virama = _independent(word[cut])
            if (host := word[:cut] + virama) in words and letter.isalpha():
                hosts[word[cut:]].append(host)
    return hosts


@cache
def _independent(sign: str) -> tuple[str, str]:
    """In Indic scripts: a vowel sign as a letter, and the virama that its consonant then needs."""
    script, is_vowel, sound = unicodedata.name(sign, "").partition(" VOWEL SIGN ")
    with suppress(KeyError):
        if is_vowel:
            return unicodedata.lookup(f"{script} LETTER {sound}"), unicodedata.lookup(
                f"{script} SIGN VIRAMA"
            )
    return sign, ""


def _alone(ending: str) -> str:
    return _independent(ending[0])[0] + ending[1:]


def _host(word: str, ending: str) -> str:
    return word[: -len(ending)] + _independent(ending[0])[1]


def _joined(host: str, ending: str) -> str:
    return host.removesuffix(_independent(ending[0])[1]) + ending
