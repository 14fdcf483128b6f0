"""What the default recipe does with a word list and a gold sample.

The vote and the first parsers see neither. So the sample can be cross-validated against them, and
another word list reuses them.
"""

from dataclasses import asdict, replace
from typing import Any

from xproj.base.progress import warn
from xproj.config.root import Config
from xproj.formats.tables.table import Table
from xproj.pipeline.corpus.parallel import Parallel
from xproj.pipeline.inputs.annotation import Annotation
from xproj.pipeline.models.files import ModelFile
from xproj.pipeline.models.tagger import learnt_tagger
from xproj.pipeline.store import Store
from xproj.pipeline.target.annotation.corrections import (
    corrected_glosses,
    corrected_treebank,
    list_conflicts,
)
from xproj.pipeline.target.annotation.fine_tuning import (
    TargetTagger,
    ValidatedSample,
    bound_by_list,
    merged_parser,
    tuned_parser,
    tuned_tagger,
    validated_sample,
)
from xproj.pipeline.target.annotation.raw_text import SampleText
from xproj.pipeline.target.crf_tagger import crf_tagger
from xproj.pipeline.target.draft import Draft
from xproj.pipeline.target.revision import Revisers, revised
from xproj.pipeline.target.splitting import split_trees
from xproj.projection.filters import attached
from xproj.tagger.listed import TagList

_EXAMPLES = 3


def adapted(
    store: Store, config: Config, draft: Draft, annotation: Annotation
) -> tuple[Draft, ValidatedSample | None]:
    """The tagger and the first parsers learn from the annotation, and then correct the trees."""
    assert draft.revisers is not None
    parallel, listed, revisers = draft.projected.parallel, annotation.listed, draft.revisers
    tagger, sample = _with_list(store, config, parallel, listed), None
    if annotation.sample:
        gold = annotation.sample.trees
        start = TargetTagger(tagger, config.tagged_text, parallel.words) if tagger else None
        text = SampleText.of(annotation.texts, config, parallel)
        sample = validated_sample(store, gold, start, revisers.forwards, text)
        revisers = Revisers(
            tuned_parser(store, "forwards", revisers.forwards, sample),
            tuned_parser(store, "backwards", revisers.backwards, sample, backwards=True),
        )
        tagger = tuned_tagger(store, start, gold, sample.level) if start else None

    # Tags that are the corpus's own are kept, unless the list rules them out.
    retagger = tagger if parallel.has_projected_tags else None
    labeller = revisers.forwards if annotation.trees else None
    treebank = corrected_treebank(store, draft.projected.treebank, listed, retagger, labeller)
    glossed = (
        [corrected_glosses(store, draft.glossed, listed, labeller).sentences()]
        if draft.glossed
        else []
    )
    sentences = split_trees(store, treebank)
    revision = draft.revision and revised(store, sentences, revisers, config.consensus.pull)
    projected = replace(draft.projected, treebank=treebank)
    return Draft(projected, sentences, glossed, tagger, revisers, revision), sample


def finished_parser(
    store: Store, parser: ModelFile, draft: Draft, sample: ValidatedSample | None
) -> ModelFile:
    """The forward reviser learnt from other tags and trees, so the mean of the two beats both."""
    assert draft.revisers is not None
    tuned = tuned_parser(store, "final", parser, sample) if sample else parser
    return merged_parser(store, [tuned, draft.revisers.forwards])


def finished_student(
    store: Store, parser: ModelFile, start: TargetTagger | None, annotation: Annotation
) -> tuple[ModelFile, ModelFile | None]:
    """A parser and tagger that an encoder taught. Both have seen the sample already."""
    if start and annotation.listed:
        start = replace(start, file=bound_by_list(store, start.file, annotation.listed))
    if annotation.sample is None:
        return parser, start.file if start else None
    gold = annotation.sample.trees
    sample = validated_sample(store, gold, start, None)
    tagger = tuned_tagger(store, start, gold, sample.level) if start else None
    return tuned_parser(store, "taught", parser, sample), tagger


def annotation_facts(
    store: Store, annotation: Annotation, tagged: Table | None, sample: ValidatedSample | None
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
            "cross_validation": asdict(sample.validation) if sample else None,
        }
    if annotation.listed and tagged:
        conflicts = list_conflicts(store, annotation.listed, tagged, gold)
        facts["wordlist"] = asdict(conflicts) | {"unanswered": len(annotation.unanswered)}
        if conflicts.absent == conflicts.words:
            warn("no word of [wordlist] is in the corpus; check its language and spelling")
        if conflicts.with_sample:
            some = ", ".join(
                f"{each.word} is {each.found}" for each in conflicts.with_sample[:_EXAMPLES]
            )
            warn(f"[sample] has tags that [wordlist] rules out: {some}; the report lists them")
    return facts


def _with_list(
    store: Store, config: Config, parallel: Parallel, listed: TagList
) -> ModelFile | None:
    if listed and parallel.has_projected_tags and config.tagger.from_links == "crf":
        return crf_tagger(store, config, parallel, listed)
    tagger = parallel.tagger
    if tagger is None and config.tagger.train:
        tagger = learnt_tagger(store, config.target, config.tagger.train)
    return bound_by_list(store, tagger, listed) if listed and tagger else tagger
