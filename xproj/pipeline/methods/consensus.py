"""Learn from the arcs on which the sources' weighted vote and two first parsers come to agree.

The two learn from the best supported sentences, one reading forwards and one backwards so that they
err differently. Each then completes and corrects the projected trees, and parses any monolingual
text. The source treebanks, translated and reordered, add what links seldom carry: long arcs, and
words with no partner.
"""

from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import partial
from math import ceil
from typing import Any

from xproj.formats.tables.table import Table
from xproj.morphology.analyser import Analyser
from xproj.parser.settings import ParserSettings
from xproj.pipeline.corpus.assembly import parallel_corpus
from xproj.pipeline.inputs.annotation import Annotation, annotation_of
from xproj.pipeline.inputs.encoder import chosen_encoder
from xproj.pipeline.methods._with_annotation import (
    adapted,
    annotation_facts,
    corrected,
    finished_parser,
)
from xproj.pipeline.methods._with_encoder import WithoutEncoder, joined
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.parallel import Parallel
from xproj.pipeline.run import Run
from xproj.pipeline.stages.analyser import gold_analyser, projected_features
from xproj.pipeline.stages.clitics import found_clitics, trees_with_clitics
from xproj.pipeline.stages.clusters import target_clusters
from xproj.pipeline.stages.glossed_treebanks import glossed_treebanks, spread_sample
from xproj.pipeline.stages.monolingual_tokens import for_self_training
from xproj.pipeline.stages.parser import Data, train
from xproj.pipeline.stages.projected_trees import ProjectedTreebank, project
from xproj.pipeline.stages.revised_trees import revised
from xproj.pipeline.stages.selected_trees import best_by, within_budget
from xproj.pipeline.stages.source_weights import source_weights
from xproj.pipeline.stages.split_trees import split_trees
from xproj.pipeline.stages.tags import tagged
from xproj.projection.source_weights import FOR_ARCS, FOR_TAGS, SourceWeights
from xproj.projection.weighted_vote import project_weighted
from xproj.report.estimate import likeliest_las
from xproj.spark.models import ModelFile, parser_in
from xproj.trees.sentences import Sentences

_FIRST_SHARE = 1 / 3  # of the data, for the first parsers


def learn(run: Run) -> Outcome:
    annotation, encoder = annotation_of(run), chosen_encoder(run)
    parallel, settings = parallel_corpus(run, encoder), run.config.consensus
    annotation, tagger = annotation.in_tag_set(parallel.tag_set), parallel.tagger
    _tagged_monolingual(run, parallel, tagger)  # now, so that `--until tag` includes it
    run.done_with("tag")
    fit = source_weights(run, parallel.texts[0], parallel.sources, parallel.links, parallel.tag_set)
    sharpness = FOR_ARCS if settings.weigh_sources else None
    projected = within_budget(run, _voted(run, parallel, fit, sharpness))
    run.done_with("project")
    trees = split_trees(run, projected.treebank)
    weights = fit.weights(sharpness and FOR_TAGS)
    glossed = glossed_treebanks(run, parallel, trees, weights)
    revisers = (
        _first_parsers(run, parallel, trees, glossed) if settings.revise or annotation else []
    )
    facts = _source_facts(fit, sharpness)
    if settings.revise:
        facts["revisers_agree"] = revised(run, trees, revisers)[1]

    translated: Sequence[Data] = glossed
    models = adapted(run, parallel, annotation, revisers) if annotation else None
    if models:
        projected, translated = corrected(run, models, projected, glossed)
        trees = split_trees(run, projected.treebank)
        tagger, revisers = models.tagger, models.revisers
        facts |= annotation_facts(run, annotation, parallel.target, models.lessons)
    trees, *more = _target_trees(run, parallel, fit, trees, tagger, revisers)
    data = [trees, *more, *translated]

    def trained() -> Outcome:
        clusters = target_clusters(run, parallel.texts)
        parser = train(run, "train", [*data, *annotation.trees], clusters=clusters)
        parser = finished_parser(run, parser, models) if models else parser
        return Outcome(parser_in(parser), tagger=tagger)

    analysed = partial(_analyser, run, parallel, annotation, tagger, weights)
    if encoder is None:
        outcome, analyser = run.both(trained, analysed)
    else:
        las = likeliest_las(facts.get("revisers_agree"))
        alone = WithoutEncoder(parallel, data, trees, las, tagger, trained)
        outcome, analyser = joined(run, encoder, alone, annotation), analysed()
    published = trees if settings.revise else None
    return replace(outcome, projected=projected, revised=published, facts=facts, analyser=analyser)


def _analyser(
    run: Run,
    parallel: Parallel,
    annotation: Annotation,
    tagger: ModelFile | None,
    weights: dict[str, float],
) -> Analyser:
    analyser = gold_analyser(run, annotation.sample, tagger)
    if run.config.consensus.features and tagger and not analyser.features:
        return replace(analyser, features=projected_features(run, parallel, tagger, weights))
    return analyser


def _source_facts(fit: SourceWeights, sharpness: float | None) -> dict[str, Any]:
    weights = fit.weights(sharpness)
    sources = {
        name: {"weight": weights[name], **asdict(each)} for name, each in fit.sources.items()
    }
    return {"source_weights": sources}


def _target_trees(
    run: Run,
    parallel: Parallel,
    fit: SourceWeights,
    trees: Table,
    tagger: ModelFile | None,
    revisers: list[ModelFile],
) -> list[Table]:
    """The corpus's trees; then those of any monolingual text, and those with clitics split off."""
    more = []
    if run.config.consensus.revise:
        trees = revised(run, trees, revisers)[0]
        if untranslated := _tagged_monolingual(run, parallel, tagger):
            more.append(revised(run, untranslated, revisers, "revise-monolingual")[0])
    corpus = parallel.texts[0], parallel.sources, parallel.links
    if parallel.has_projected_tags and (clitics := found_clitics(run, *corpus, fit)):
        more.append(trees_with_clitics(run, trees, clitics))
    return [trees, *more]


def _tagged_monolingual(run: Run, parallel: Parallel, tagger: ModelFile | None) -> Table | None:
    if not (parallel.monolingual and tagger and run.config.monolingual.self_trained_words):
        return None
    return tagged(run, for_self_training(run, parallel.monolingual), "monolingual", tagger)


def _voted(
    run: Run, parallel: Parallel, fit: SourceWeights, sharpness: float | None
) -> ProjectedTreebank:
    config, by_weight = run.config, run.config.consensus.weigh_links
    if by_weight is None:
        # Tags that are the target's own make a sharper filter on the links than probabilities do.
        asks_for_counts = any(key.startswith("projection.") for key in config.given_keys)
        by_weight = parallel.has_projected_tags and not asks_for_counts
    if not by_weight:
        return project(run, parallel)
    options: dict[str, Any] = {"fit": fit, "sharpness": sharpness, "filters": config.filter}
    return project(run, parallel, partial(project_weighted, **options), **options)


def _first_parsers(
    run: Run, parallel: Parallel, trees: Table, glossed: list[Sentences]
) -> list[ModelFile]:
    best = best_by(run, "select-first", trees, "score", ceil(_FIRST_SHARE * len(trees)))
    words = _FIRST_SHARE * run.config.consensus.translated_words / max(len(glossed), 1)
    data: list[Data] = [best, *(spread_sample(each, words) for each in glossed)]
    # Not [parser] itself, whose transition system may be one that cannot follow partial trees.
    final = run.config.parser
    quick = ParserSettings(
        beam=4, epochs=2, seed=final.seed, threads=final.threads, features=final.features
    )
    clusters = target_clusters(run, parallel.texts)
    reviser = partial(train, run, data=data, settings=quick, clusters=clusters, dev=())
    return list(
        run.both(
            lambda: reviser("reviser-forwards"),
            lambda: reviser("reviser-backwards", backwards=True),
        )
    )
