"""Choose a target's sources among the candidates, before any of them is trained."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import exp
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.errors import InputError
from xproj.base.progress import warn
from xproj.choice.ranking import best_first, relatives, score
from xproj.choice.standing import Standing
from xproj.choice.translation import TextSigns
from xproj.config.root import Config
from xproj.config.usage import is_read
from xproj.pipeline.corpus.pairs import paired_rows
from xproj.pipeline.corpus.text import Text, read_text
from xproj.pipeline.sources.prepared import PreparedSource, Sources
from xproj.pipeline.sources.reading import require_text
from xproj.pipeline.store import Store
from xproj.pipeline.target.pairing import no_pairs, target_corpus
from xproj.spelling.likeness import plain_words, trigrams
from xproj.trees.corpus import evenly

_ROWS, _LONGEST_ROW, _MOST_IDENTICAL = 420, 1000, 0.9


@dataclass(frozen=True)
class _Survey:
    signs: dict[str, TextSigns]  # of those that share text with the target
    likeness: dict[str, float]


def chosen_sources(store: Store, config: Config, sources: Sources) -> tuple[Sources, list[str]]:
    """All the candidates, each with its standing; and those to learn from, the best first. One that
    is only a relative has no text, and nor has one that is not chosen."""
    require_text(config, config.target)
    profiles = {c: p for c in config.sources if c in sources and (p := sources[c].profile)}
    own = {
        n: read_text(store, b, config.target)
        for n, b in enumerate(config.bitext)
        if config.target in b.files
    }
    survey = _surveyed(store, config, own, {code: sources[code] for code in profiles})
    scores = {code: score(signs, profiles[code]) for code, signs in survey.signs.items()}
    voters, faults = [code for code in config.sources if code in config.annotated], []
    most = config.choice.sources
    for code in best_first(scores, profiles):
        shared = sorted(own.keys() & sources[code].texts.keys())
        # A small corpus is often the one nearest to the user's text, so it gets a vote of its own.
        having = (sum(n in sources[c].texts for c in voters if c in sources) for n in shared)
        if len(voters) >= most and 2 * min(having, default=most) > most:
            continue
        try:
            for number in shared:
                paired_rows(store, own[number], sources[code].texts[number])
            voters.append(code)
        except InputError as error:
            faults.append((code, error))
    if not voters:
        raise faults[0][1] if faults else no_pairs("any source", config.target)
    for code, fault in faults:
        warn(f"{code} is no source of {config.target}: {fault}")
    with_trees = {code: each for code, each in survey.likeness.items() if sources[code].treebank}
    close = (
        relatives(with_trees) if is_read(config, "consensus") and config.consensus.relatives else []
    )

    def with_standing(code: str) -> PreparedSource:
        signs, profile = survey.signs.get(code), profiles[code]
        share = exp(scores[code] - max(scores.values())) if signs else 0
        roles, likeness = (code in voters, code in close), survey.likeness[code]
        standing = Standing(*roles, share, signs, profile.coverage, profile.soundness, likeness)
        unused: dict[str, Any] = (
            {} if code in voters else {"texts": {}, "tokenisers": {}, "parses": {}}
        )
        return replace(sources[code], standing=standing, **unused)

    chosen = list(dict.fromkeys([*voters, *close]))
    ranked = [*chosen, *sorted(scores, key=lambda code: -scores[code]), *survey.likeness]
    return {code: with_standing(code) for code in ranked if code in survey.likeness}, chosen


def _surveyed(
    store: Store, config: Config, own: Mapping[int, Text], candidates: Sources
) -> _Survey:
    target = config.target

    def build(folder: str) -> _Survey:
        samples, survey = _samples(own), _Survey({}, {})
        letters = trigrams(pa.concat_tables(samples.values())["text"].combine_chunks())
        for code, source in candidates.items():
            pairs = _by_reference(samples, source.texts)
            if source.texts and not len(pairs):
                pairs = _as_paired(store, config, candidates, code)
            ours, theirs = (column.combine_chunks() for column in pairs.columns)
            if pc.equal(ours, theirs).true_count > _MOST_IDENTICAL * len(pairs):
                warn(f"{code} has the same text as {target}, so its treebank is not learnt from")
                continue
            if len(pairs):
                survey.signs[code] = TextSigns.of(plain_words(ours), plain_words(theirs))
            assert source.profile is not None
            survey.likeness[code] = float(letters @ source.profile.trigrams)
        return survey

    theirs = {code: (source.texts, source.treebank) for code, source in candidates.items()}
    kinds = [sorted(bitext.files) for bitext in config.bitext]
    return store.stage_with(
        _Survey, "choose", build, text=own, candidates=theirs, corpora=kinds
    ).facts


def _samples(texts: Mapping[int, Text]) -> dict[int, pa.Table]:
    """From each corpus by its size."""
    lengths = {number: text.characters() for number, text in texts.items()}
    usable = {n: np.flatnonzero((each > 0) & (each <= _LONGEST_ROW)) for n, each in lengths.items()}
    share = _ROWS / max(sum(map(len, usable.values())), 1)
    return {
        number: texts[number]
        .table.only("reference", "text")
        .rows_of(ids[evenly(len(ids), int(share * len(ids)) + 1)])
        for number, ids in usable.items()
    }


def _by_reference(samples: Mapping[int, pa.Table], texts: Mapping[int, Text]) -> pa.Table:
    """Far quicker than pairing the two texts, and it misses only merged or renumbered verses."""
    parts = [_pairs([], [])]
    for number in sorted(samples.keys() & texts.keys()):
        ours = samples[number]
        wanted = pc.field("reference").isin(ours["reference"]) & (pc.field("characters") > 0)
        theirs = texts[number].table.read(["reference", "text"], wanted)
        places = pc.index_in(theirs["reference"], ours["reference"].combine_chunks())
        parts.append(_pairs(ours["text"].take(places), theirs["text"]))
    return pa.concat_tables(parts)


def _as_paired(store: Store, config: Config, sources: Sources, code: str) -> pa.Table:
    """For texts that meet through a pivot, or of which only one has references."""
    parts = [_pairs([], [])]
    try:
        corpus = target_corpus(store, config.model_copy(update={"sources": (code,)}), sources)
    except InputError as error:
        warn(f"{code} is no source of {config.target}: {error}")
        return parts[0]
    if corpus.pairs_with(code):
        rows = corpus.rows_of(code)
        for number, own in rows.iloc[evenly(len(rows), _ROWS)].groupby("corpus"):
            sides = (corpus.text, "id"), (sources[code].texts[number].table, "other")
            texts = (side.only("text").rows_of(own[ids].to_numpy())["text"] for side, ids in sides)
            parts.append(_pairs(*texts))
    return pa.concat_tables(parts)


def _pairs(ours: Any, theirs: Any) -> pa.Table:
    return pa.table([ours, theirs], pa.schema({"ours": pa.string(), "theirs": pa.string()}))
