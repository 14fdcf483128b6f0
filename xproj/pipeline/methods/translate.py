"""Translate the source treebanks, and project their gold trees onto that (Tiedemann 2015)."""

from dataclasses import replace

from xproj.base.errors import InputError
from xproj.pipeline.corpus.assembly import parallel_corpus
from xproj.pipeline.inputs.gold import check_gold_tags
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.run import Run
from xproj.pipeline.stages.projected_trees import project
from xproj.pipeline.stages.selected_trees import within_budget
from xproj.pipeline.stages.target_parser import train_target
from xproj.pipeline.stages.translated_corpus import translated_corpus
from xproj.pipeline.stages.whole_trees import project_whole
from xproj.projection.settings import FilterSettings
from xproj.spark.models import parser_in


def learn(run: Run) -> Outcome:
    config, settings = run.config, run.config.translate
    if not config.sources:
        raise InputError("there is no treebank to translate", "Add one under [treebanks].")
    for source in config.sources:
        if not config.treebanks.get(source):
            cure = f'Add {source} = "FILE" under [treebanks], or take it out of `sources`.'
            raise InputError(f"there is no {source} treebank to translate", cure)
    self_contained = settings.combine == "off" and set(config.sources) <= set(settings.given)
    parallel = None if self_contained else parallel_corpus(run)
    translated = translated_corpus(run, parallel)
    check_gold_tags(config, translated.tag_set)

    # Treebanks are too small to filter, the paper found; and translations have no tags.
    unfiltered = replace(
        config.correspondence, dummy_nodes=True, dummy_labels=True, project_tags=True
    )
    any_tree = FilterSettings(min_coverage=0, projective=False)
    projected = project_whole(run, translated, unfiltered, any_tree, "project-translated")
    facts: dict[str, int] = {}
    if parallel is None or settings.combine == "off":
        projected = within_budget(run, projected)
        tables = [projected.treebank]
    else:
        if settings.combine == "whole-trees":
            more = project_whole(run, parallel, config.correspondence, config.filter)
        else:
            more = project(run, parallel)
        more = within_budget(run, more)
        tables, facts = [projected.treebank, more.treebank], {"kept_from_parallel_text": more.kept}
    run.done_with("project")
    return Outcome(
        parser_in(train_target(run, parallel or translated, *tables)), projected, facts=facts
    )
