"""The methods that a recipe may name, and what each needs before it can learn a target."""

from collections.abc import Callable
from typing import NamedTuple

from xproj.alignment.aligner import require_aligner
from xproj.base.errors import InputError
from xproj.base.progress import log, warn
from xproj.config.root import Config
from xproj.config.usage import is_read
from xproj.pipeline.corpus.annotated import check_rows_match, imported_sides
from xproj.pipeline.encoder.choice import chosen_encoder
from xproj.pipeline.inputs.annotation import annotation_of
from xproj.pipeline.inputs.gold import gold_sets, overlaps
from xproj.pipeline.papers import (
    cascade,
    correspondence,
    delex,
    density,
    fine_tune,
    projection,
    relexicalise,
    translate,
)
from xproj.pipeline.sources.prepared import Books, Sources
from xproj.pipeline.sources.reading import read_sources
from xproj.pipeline.store import Store
from xproj.pipeline.target import consensus
from xproj.pipeline.target.assembly import checked_tags
from xproj.pipeline.target.choice import chosen_sources
from xproj.pipeline.target.outcome import Outcome
from xproj.pipeline.target.pairing import check_sources, target_corpus, wanted_books
from xproj.pipeline.target.with_encoder import no_parallel_text

Method = Callable[[Config, Sources, Store], Outcome]

METHODS: dict[str, Method] = {
    "cascade": cascade.learn,
    "consensus": consensus.learn,
    "correspondence": correspondence.learn,
    "delex": delex.learn,
    "density": density.learn,
    "encoder": no_parallel_text.learn,
    "fine_tune": fine_tune.learn,
    "projection": projection.learn,
    "relexicalise": relexicalise.learn,
    "translate": translate.learn,
}

_CURE = "Give [[bitext]] with [treebanks], or [annotated] with [[alignment]], or both."


class Needs(NamedTuple):
    """What a target needs of the sources, once its own inputs are found sound."""

    config: Config  # with just the sources that it will use
    sources: Sources
    books: Books
    sentences: int


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f"there is no method `{name}`", f"Choose from {', '.join(METHODS)}.")
    return METHODS[name]


def checked_sources(store: Store, config: Config) -> Sources:
    """Read, and not yet parsed. A method that projects nothing reads its treebanks itself."""
    method_named(config.method)
    if not _projects(config):
        return {}
    if not config.annotated and not config.bitext:
        cure = f"{_CURE} The recipes delex, wals and fine-tune do without."
        raise InputError(f"recipe {config.recipe} needs parallel text, and there is none", cure)
    if not config.sources:
        raise InputError("there is no source language", f"Name one in `sources`. {_CURE}")
    store.workers.check()
    if config.bitext:
        require_aligner(config.aligner.setting)
    return read_sources(store, config)


def check_own_files(store: Store, config: Config) -> None:
    for warning in overlaps(config, store.fingerprints.of):
        warn(warning)
    gold_sets(config)
    annotation_of(config)
    if is_read(config, "encoder"):
        chosen_encoder(config.encoder)


def needs_of(store: Store, config: Config, sources: Sources) -> Needs:
    """All that can go wrong with the target's text shows here, before any source is trained."""
    if not (_projects(config) and config.bitext):
        return Needs(config, sources, set(), 0)
    if config.target in config.treebanks and not config.tagger.train:
        log(f"{config.target} is the target, so its treebank is not read; [tagger] learns tags")
    if config.has_candidates:
        sources, chosen = chosen_sources(store, config, sources)
        config = config.model_copy(update={"sources": tuple(chosen)})
    sides = imported_sides(store, config)
    checked_tags(config, sources, sides)
    corpus = target_corpus(store, config, sources)
    if sides and config.target not in sides:
        check_rows_match(config, sides, corpus.own[0][1].anchor.layout.rows)
    raw = [code for code in config.sources if code in sources and sources[code].texts]
    check_sources(corpus, sources, raw)
    sentences = sum(own.anchor.layout.rows for _, own in corpus.own)
    return Needs(config, sources, wanted_books(corpus, raw), sentences)


def _projects(config: Config) -> bool:
    is_translated = config.method == "translate" and translate.is_self_contained(config)
    return is_read(config, "bitext") and not is_translated
