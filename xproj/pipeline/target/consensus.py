"""The default recipe: learn from the arcs on which the sources' vote and two parsers come to agree.

The source treebanks, glossed and reordered, add what links seldom carry: long arcs, and words with
no partner.
"""

from dataclasses import asdict, replace
from functools import partial
from typing import Any

from xproj.config.root import Config
from xproj.encoder.trust import las_of_projection
from xproj.formats.contracts.tokens import TOKENS, token_rows
from xproj.formats.tables.table import Table
from xproj.morphology.analyser import Analyser
from xproj.pipeline.corpus.parallel import Parallel
from xproj.pipeline.corpus.samples import sample_of
from xproj.pipeline.encoder.choice import chosen_encoder
from xproj.pipeline.inputs.annotation import Annotation, annotation_of
from xproj.pipeline.models.files import ModelFile, parser_in
from xproj.pipeline.models.parser import Data, train
from xproj.pipeline.sources.prepared import Sources
from xproj.pipeline.store import Store
from xproj.pipeline.target.analyser import gold_analyser, projected_features
from xproj.pipeline.target.annotation.adaptation import adapted, annotation_facts, finished_parser
from xproj.pipeline.target.annotation.inflection import with_inflected_forms
from xproj.pipeline.target.assembly import parallel_corpus
from xproj.pipeline.target.clitics import found_clitics, trees_with_clitics
from xproj.pipeline.target.clusters import parser_clusters
from xproj.pipeline.target.draft import Draft
from xproj.pipeline.target.glossing import glossed_treebanks
from xproj.pipeline.target.outcome import Outcome
from xproj.pipeline.target.projection import ProjectedTreebank, project, project_by_counts
from xproj.pipeline.target.revision import first_parsers, revised
from xproj.pipeline.target.selection import within_budget
from xproj.pipeline.target.source_weights import source_weights
from xproj.pipeline.target.spelling import spelling_facts, with_annotation_respelt
from xproj.pipeline.target.splitting import split_trees
from xproj.pipeline.target.tags import tagged
from xproj.pipeline.target.with_encoder.teaching import WithoutEncoder, with_encoder
from xproj.projection.source_weights import FOR_ARCS, FOR_TAGS, SourceWeights
from xproj.projection.weighted_vote import project_weighted


def learn(config: Config, sources: Sources, store: Store) -> Outcome:
    settings, parallel = config.consensus, parallel_corpus(config, sources, store)
    written = annotation_of(config, parallel.tag_set)
    parallel, given = with_annotation_respelt(store, config.spelling, parallel, written)
    annotation = with_inflected_forms(store, given, parallel.texts)
    _tagged_monolingual(store, config, parallel, parallel.tagger)  # for `--until tag`
    store.done_with("tag")

    fit = source_weights(store, parallel)
    shares = fit.weights(FOR_TAGS if settings.weigh_sources else None)
    projected = within_budget(store, _voted(store, config, parallel, fit), config.selection)
    store.done_with("project")
    sentences = split_trees(store, projected.treebank)
    glossed = glossed_treebanks(
        store, parallel, sources, shares, sentences, settings, config.translate.pairs
    )
    clusters = parser_clusters(store, config.clusters, parallel.texts)
    revisers = revision = None
    if settings.revise or annotation:
        revisers = first_parsers(
            store, sentences, glossed, settings.translated_words, config.parser, clusters
        )
        revision = revised(store, sentences, revisers, settings.pull) if settings.revise else None
    unaided = Draft(projected, sentences, glossed, parallel.tagger, revisers, revision)

    draft, sample = adapted(store, config, unaided, annotation) if annotation else (unaided, None)
    data = [
        draft.trees,
        *_more_trees(store, config, draft, fit),
        *draft.glossed,
        *parallel.relatives,
    ]

    def trained() -> Outcome:
        parser = train(
            store, "train", [*data, *annotation.trees], config.parser, clusters, config.evaluate.dev
        )
        parser = finished_parser(store, parser, draft, sample) if annotation else parser
        return Outcome(parser_in(parser), tagger=draft.tagger)

    def taught() -> Outcome:
        if (encoder := chosen_encoder(config.encoder)) is None:
            return trained()
        las = las_of_projection(revision.agreement if revision else None)
        return with_encoder(
            store, config, sources, encoder, WithoutEncoder(draft, data, las, trained), annotation
        )

    outcome, analyser = store.both(
        taught, lambda: _analyser(store, config, sources, draft, written, annotation, shares)
    )
    facts = _source_facts(fit, config) | (
        {"revisers_agree": revision.agreement} if revision else {}
    )
    facts |= annotation_facts(store, given, parallel.target, sample) | spelling_facts(parallel)
    published = draft.revision.trees if draft.revision else None
    return replace(
        outcome, projected=draft.projected, revised=published, facts=facts, analyser=analyser
    )


def _voted(
    store: Store, config: Config, parallel: Parallel, fit: SourceWeights
) -> ProjectedTreebank:
    if (by_weight := config.consensus.weigh_links) is None:
        # Tags that are the target's own make a sharper filter on the links than probabilities do.
        asks_for_counts = any(key.startswith("projection.") for key in config.given_keys)
        by_weight = parallel.has_projected_tags and not asks_for_counts
    if not by_weight:
        return project_by_counts(store, parallel, config.projection, config.filter)
    emphasis = FOR_ARCS if config.consensus.weigh_sources else None
    vote = partial(project_weighted, fit=fit, emphasis=emphasis, filters=config.filter)
    return project(store, parallel, vote)


def _more_trees(store: Store, config: Config, draft: Draft, fit: SourceWeights) -> list[Data]:
    """Self-training on any untranslated text; and the trees again, with clitics split off."""
    parallel, settings, more = draft.projected.parallel, config.consensus, list[Data]()
    untranslated = draft.revision and _tagged_monolingual(store, config, parallel, draft.tagger)
    if untranslated and draft.revisers:
        name = "revise-monolingual"
        more.append(revised(store, untranslated, draft.revisers, settings.pull, name).trees)
    has_clitics = parallel.has_projected_tags and settings.clitics
    if has_clitics and (clitics := found_clitics(store, parallel, fit)):
        more.append(trees_with_clitics(store, draft.trees, clitics))
    return more


def _tagged_monolingual(
    store: Store, config: Config, parallel: Parallel, tagger: ModelFile | None
) -> Table | None:
    text, words = parallel.monolingual, config.monolingual.self_trained_words
    if not (text and tagger and words):
        return None
    some = store.table(
        "select-monolingual",
        TOKENS,
        lambda: [token_rows(sample_of(text, words))],
        text=text,
        words=words,
    )
    return tagged(store, some, "monolingual", tagger)


def _analyser(
    store: Store,
    config: Config,
    sources: Sources,
    draft: Draft,
    written: Annotation,
    annotation: Annotation,
    shares: dict[str, float],
) -> Analyser:
    gold = gold_analyser(store, annotation.sample, config.tagger.train, draft.tagger)
    if gold.lemmas:  # a lemma is an edit of the user's own form
        own = gold_analyser(store, written.sample, config.tagger.train, draft.tagger)
        gold = replace(gold, lemmas=own.lemmas)
    if gold.features or not (config.consensus.features and draft.tagger):
        return gold
    parallel = draft.projected.parallel
    return replace(
        gold, features=projected_features(store, parallel, sources, draft.tagger, shares)
    )


def _source_facts(fit: SourceWeights, config: Config) -> dict[str, Any]:
    weights = fit.weights(FOR_ARCS if config.consensus.weigh_sources else None)
    facts = {name: {"weight": weights[name], **asdict(each)} for name, each in fit.sources.items()}
    return {"source_weights": facts}
