"""Translate the source treebanks, and project their gold trees onto that (Tiedemann 2015)."""

from dataclasses import replace

from xproj.base.errors import InputError
from xproj.config.root import Config
from xproj.pipeline.inputs.gold import check_gold_tags
from xproj.pipeline.models.files import parser_in
from xproj.pipeline.papers.steps.training import train_target
from xproj.pipeline.papers.steps.translation import translated_corpus
from xproj.pipeline.papers.steps.whole_trees import project_whole
from xproj.pipeline.sources.prepared import Sources
from xproj.pipeline.store import Store
from xproj.pipeline.target.assembly import parallel_corpus
from xproj.pipeline.target.outcome import Outcome
from xproj.pipeline.target.projection import project_by_counts
from xproj.pipeline.target.selection import within_budget
from xproj.projection.settings import FilterSettings


def is_self_contained(config: Config) -> bool:
    """Whether every translation is given, so that no parallel text is needed."""
    return config.translate.combine == "off" and set(config.sources) <= set(config.translate.given)


def learn(config: Config, sources: Sources, store: Store) -> Outcome:
    settings, heuristic = config.translate, config.projection.symmetrise
    if not config.sources:
        raise InputError("there is no treebank to translate", "Add one under [treebanks].")
    for source in config.sources:
        if not config.treebanks.get(source):
            cure = f'Add {source} = "FILE" under [treebanks], or take it out of `sources`.'
            raise InputError(f"there is no {source} treebank to translate", cure)
    parallel = None if is_self_contained(config) else parallel_corpus(config, sources, store)
    translated = translated_corpus(store, config, parallel)
    check_gold_tags(config, translated.tag_set)

    # Treebanks are too small to filter, the paper found; and translations have no tags.
    unfiltered = replace(
        config.correspondence, dummy_nodes=True, dummy_labels=True, project_tags=True
    )
    any_tree = FilterSettings(min_coverage=0, projective=False)
    projected = project_whole(
        store, translated, heuristic, unfiltered, any_tree, "project-translated"
    )
    facts: dict[str, int] = {}
    if parallel is None or settings.combine == "off":
        projected = within_budget(store, projected, config.selection)
        tables = [projected.treebank]
    else:
        if settings.combine == "whole-trees":
            more = project_whole(store, parallel, heuristic, config.correspondence, config.filter)
        else:
            more = project_by_counts(store, parallel, config.projection, config.filter)
        more = within_budget(store, more, config.selection)
        tables, facts = [projected.treebank, more.treebank], {"kept_from_parallel_text": more.kept}
    store.done_with("project")
    return Outcome(
        parser_in(train_target(store, config, parallel or translated, *tables)),
        projected,
        facts=facts,
    )
