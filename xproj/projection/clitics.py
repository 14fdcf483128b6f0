"""Affixes that the sources have as words, such as Indonesian -nya for `his`.

A treebank may write them as words too, and a model that has only seen them attached takes each for
an unknown noun or verb. So some training sentences show them split off.
"""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Ints, offsets_of, run_totals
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


@dataclass(frozen=True)
class Clitic:
    ending: str  # as it is written onto its host
    tag: str
    label: str


def find_clitics(
    batches: Iterable[tuple[Sentences, Mapping[str, Source]]], weights: Mapping[str, float]
) -> list[Clitic]:
    """Endings with which a word's translation has some unlinked function word far more often."""
    uses, heard = Counter[str](), defaultdict[str, float](float)
    extras = defaultdict[str, defaultdict[tuple[str, str], float]](lambda: defaultdict(float))
    for target, sources in batches:
        words = pc.utf8_lower(target.forms)
        uses.update(words.to_pylist())
        for name, source in sources.items():
            links = SoftLinks.of(target, source)
            weight = weights[name]
            for word, count in _counted(
                word=words.filter(links.of_target.probabilities > _UNLINKED)
            ):
                heard[word] += weight * count
            for word, tag, label, count in _unlinked_dependents(words, source.sentences, links):
                extras[word][tag, label] += weight * count

    def rates(forms: Sequence[str]) -> dict[tuple[str, str], float]:
        """Each form counts alike, so that one common word makes no clitic."""
        linked, totals = (
            [form for form in forms if heard[form]],
            defaultdict[tuple[str, str], float](float),
        )
        for form in linked:
            for kind, count in extras[form].items():
                totals[kind] += count / heard[form] / len(linked)
        return totals

    found: dict[Clitic, float] = {}
    for ending, hosts in sorted(_endings(uses).items(), key=lambda each: (len(each[0]), each[0])):
        if len(hosts) >= max(_FEWEST_HOSTS, _HOSTS_A_USE_ALONE * uses[_alone(ending)]):
            bare, marked = rates(hosts), rates([_joined(host, ending) for host in hosts])
            excess = {kind: rate - bare[kind] for kind, rate in marked.items() if rate > bare[kind]}
            if sum(excess.values()) >= _LEAST_EXCESS:
                found[Clitic(ending, *max(excess, key=excess.__getitem__))] = len(hosts)
    return sorted(found, key=lambda clitic: -found[clitic])[:_MOST_CLITICS]


def with_clitics_split(text: Sentences, clitics: Sequence[Clitic]) -> tuple[Sentences, Ints]:
    """A few sentences for each clitic, in which it hangs from its host as a word of its own.

    Also for each word its place in `text`; -1 for a clitic.
    """
    lower, which = pc.utf8_lower(text.forms), np.full(text.words, -1)
    known, random = set(pc.unique(lower).to_pylist()), np.random.default_rng(1)
    for number, clitic in enumerate(clitics):
        bearers = [
            w for w in known if w.endswith(clitic.ending) and _host(w, clitic.ending) in known
        ]
        places = np.flatnonzero(pc.is_in(lower, pa.array(bearers, pa.string())))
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


def _counted(**columns: pa.Array) -> Iterator[tuple[Any, ...]]:
    groups = (
        pa.table(columns).group_by(list(columns), use_threads=False).aggregate([([], "count_all")])
    )
    return zip(*(column.to_pylist() for column in groups.columns), strict=True)


def _unlinked_dependents(
    words: pa.StringArray, trees: Sentences, links: SoftLinks
) -> Iterator[tuple[Any, ...]]:
    partners, sure = links.of_source.words, links.of_source.probabilities > _UNLINKED
    is_function = np.asarray(pc.is_in(trees.tags, _FUNCTION_TAGS))
    extra = np.flatnonzero(is_function & ~sure & (trees.head_places >= 0) & sure[trees.head_places])
    return _counted(
        word=words.take(partners[trees.head_places[extra]]),
        tag=trees.tags.take(extra),
        label=main_labels(trees).take(extra),
    )


def _endings(words: Mapping[str, int]) -> dict[str, list[str]]:
    """Each with the words that it is written onto."""
    hosts = defaultdict(list)
    for word in words:
        for cut in range(max(len(word) - _LONGEST, _SHORTEST_HOST), len(word)):
            if (host := _host(word, word[cut:])) in words and _alone(word[cut:])[0].isalpha():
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
