"""What the default recipe does with a word list and a gold sample.

The vote and the first parsers see neither. So the sample can be cross-validated against them, and
another word list reuses them.
"""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any, NamedTuple

from xproj.formats.tables.table import Table
from xproj.pipeline.inputs.annotation import Annotation
from xproj.pipeline.parallel import Parallel
from xproj.pipeline.run import Run
from xproj.pipeline.stages.adapted_models import (
    Lessons,
    TargetTagger,
    bound_by_list,
    lessons_of,
    merged_parser,
    tuned_parser,
    tuned_tagger,
)
from xproj.pipeline.stages.corrected_trees import (
    corrected_glosses,
    corrected_treebank,
    list_conflicts,
)
from xproj.pipeline.stages.crf_tagger import crf_tagger
from xproj.pipeline.stages.parser import Data
from xproj.pipeline.stages.projected_trees import ProjectedTreebank
from xproj.pipeline.stages.tagger import learnt_tagger
from xproj.projection.filters import attached
from xproj.spark.models import ModelFile
from xproj.trees.sentences import Sentences

_EXAMPLES = 3


class FirstModels(NamedTuple):
    """The first models, once they have learnt from the annotation."""

    annotation: Annotation
    tagger: ModelFile | None
    revisers: list[ModelFile]  # forwards, then backwards
    lessons: Lessons | None

    @property
    def labeller(self) -> ModelFile | None:
        return self.revisers[0] if self.annotation.trees else None


def adapted(
    run: Run, parallel: Parallel, annotation: Annotation, revisers: list[ModelFile]
) -> FirstModels:
    config, listed, tagger = run.config, annotation.listed, parallel.tagger
    if tagger is None and config.tagger.train:
        tagger = learnt_tagger(run, config.target)
    if listed and parallel.has_projected_tags and config.tagger.from_links == "crf":
        corpus = parallel.texts, parallel.sources, parallel.links, parallel.tag_set
        tagger = crf_tagger(run, *corpus, listed)
    elif listed and tagger:
        tagger = bound_by_list(run, tagger, listed)
    if annotation.sample is None:
        return FirstModels(annotation, tagger, revisers, None)
    gold = annotation.sample.trees
    start = TargetTagger.of(run, tagger, parallel.texts[0]) if tagger else None
    lessons = lessons_of(run, gold, start, revisers[0])
    revisers = [
        tuned_parser(run, "forwards", revisers[0], lessons),
        tuned_parser(run, "backwards", revisers[1], lessons, backwards=True),
    ]
    tagger = tuned_tagger(run, start, gold, lessons.level) if start else None
    return FirstModels(annotation, tagger, revisers, lessons)


def corrected(
    run: Run, models: FirstModels, projected: ProjectedTreebank, glossed: Sequence[Sentences]
) -> tuple[ProjectedTreebank, list[Data]]:
    """Tags that are the corpus's own are kept, unless the list rules them out."""
    listed, labeller = models.annotation.listed, models.labeller
    tagger = models.tagger if projected.parallel.has_projected_tags else None
    treebank = corrected_treebank(run, projected.treebank, listed, tagger, labeller)
    translated: list[Data] = [corrected_glosses(run, glossed, listed, labeller)] if glossed else []
    return replace(projected, treebank=treebank), translated


def finished_parser(run: Run, parser: ModelFile, models: FirstModels) -> ModelFile:
    """The forward reviser learnt from other tags and trees, so the mean of the two beats both."""
    if models.lessons:
        parser = tuned_parser(run, "final", parser, models.lessons)
    return merged_parser(run, [parser, models.revisers[0]])


def finished_student(
    run: Run, parser: ModelFile, tagger: ModelFile | None, annotation: Annotation, text: Table
) -> tuple[ModelFile, ModelFile | None]:
    """A parser and tagger that an encoder taught. Both have seen the sample already."""
    if tagger and annotation.listed:
        tagger = bound_by_list(run, tagger, annotation.listed)
    if annotation.sample is None:
        return parser, tagger
    gold = annotation.sample.trees
    start = TargetTagger.of(run, tagger, text) if tagger else None
    lessons = lessons_of(run, gold, start, None)
    tagger = tuned_tagger(run, start, gold, lessons.level) if start else None
    return tuned_parser(run, "taught", parser, lessons), tagger


def annotation_facts(
    run: Run, annotation: Annotation, tagged: Table | None, lessons: Lessons | None
) -> dict[str, Any]:
    """For metrics.json. `tagged` is the corpus as it was tagged without the annotation."""
    facts: dict[str, Any] = {}
    gold = annotation.sample.trees if annotation.sample else None
    if gold is not None:
        arcs = attached(gold)
        facts["sample"] = {
            "sentences": len(gold),
            "words": gold.words,
            "trees": int((arcs > 0).sum()),
            "arcs": int(arcs.sum()),
            "cross_validation": asdict(lessons.validation) if lessons else None,
        }
    if annotation.listed and tagged:
        conflicts = list_conflicts(run, annotation.listed, tagged, gold)
        facts["wordlist"] = asdict(conflicts) | {"unanswered": len(annotation.unanswered)}
        if conflicts.absent == conflicts.words:
            run.warn("no word of [wordlist] is in the corpus; check its language and spelling")
        if conflicts.with_sample:
            some = ", ".join(
                f"{each.word} is {each.found}" for each in conflicts.with_sample[:_EXAMPLES]
            )
            run.warn(f"[sample] has tags that [wordlist] rules out: {some}; the report lists them")
    return facts
