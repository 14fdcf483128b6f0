"""What the methods with an encoder share: adapt its head to the target, and let that teach."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from typing import NamedTuple

from xproj.encoder.budget import spread
from xproj.encoder.parser import EncoderParser
from xproj.encoder.trust import Trust
from xproj.formats.tables.table import Table
from xproj.pipeline.inputs.annotation import Annotation
from xproj.pipeline.inputs.encoder import ChosenEncoder
from xproj.pipeline.inputs.treebanks import read_trees
from xproj.pipeline.methods._with_annotation import finished_student
from xproj.pipeline.outcome import OnEncoder, Outcome
from xproj.pipeline.parallel import Parallel
from xproj.pipeline.run import Run
from xproj.pipeline.stages.clusters import target_clusters
from xproj.pipeline.stages.encoded_target import (
    TargetText,
    encoded_corpus,
    encoded_monolingual,
    encoded_tagged_text,
    learnable,
)
from xproj.pipeline.stages.heads import (
    TrainedHead,
    measured_trust,
    sample_head,
    source_head,
    target_head,
)
from xproj.pipeline.stages.parser import Data, train
from xproj.pipeline.stages.taught import taught_tagger, taught_trees, thinned
from xproj.pipeline.stages.vectors import encoded
from xproj.projection.tag_rule import convert_tags
from xproj.report.estimate import around
from xproj.spark.models import ModelFile, parser_in
from xproj.trees.corpus import spread_sentences
from xproj.trees.projectivity import well_formed
from xproj.trees.sentences import MAX_WORDS, Sentences

_WORDS_A_SENTENCE = 10  # at least, as a rule
_SHARE_WITH_OWN_TAGS = 0.7  # projection is then good, and its text is far longer than the budget


class WithoutEncoder(NamedTuple):
    """What the run has without the encoder."""

    parallel: Parallel
    data: Sequence[Data]  # for the perceptron
    trees: Table  # the corpus's part of that
    las: float  # estimated, without any annotation
    tagger: ModelFile | None
    outcome: Callable[[], Outcome]


class Student(NamedTuple):
    """What the perceptron and its tagger have to learn from, apart from the head."""

    texts: Sequence[Table]
    tagger: ModelFile | None
    data: Sequence[Data] = ()


def joined(
    run: Run, encoder: ChosenEncoder, projection: WithoutEncoder, annotation: Annotation
) -> Outcome:
    parallel, has_own_tags = projection.parallel, not projection.parallel.has_projected_tags
    treebanks = {code: _trees_of(run, code, parallel) for code in run.config.sources}
    parts = [encoded_corpus(run, encoder, parallel.target, projection.trees)]
    text = TargetText(parts, has_own_tags)
    first = source_head(run, encoder, treebanks, parallel.tag_set, has_own_tags)
    trust = measured_trust(run, first, text, projection.las)
    if not trust.weight:
        return _outcome(run, projection.outcome(), encoder, text, trust, first, None)
    if parallel.monolingual:
        parts = [*parts, encoded_monolingual(run, encoder, parallel.monolingual, projection.tagger)]
    if run.config.tagger.train:
        parts = [*parts, encoded_tagged_text(run, encoder)]
    student = Student(
        parallel.texts, parallel.tagger if has_own_tags else projection.tagger, projection.data
    )
    return taught(run, encoder, first, TargetText(parts, has_own_tags), trust, student, annotation)


def taught(
    run: Run,
    encoder: ChosenEncoder,
    first: TrainedHead,
    text: TargetText,
    trust: Trust,
    student: Student,
    annotation: Annotation,
) -> Outcome:
    """`first` has learnt from the sources alone, which is what the trust was measured on."""
    start = replace(first, listed=annotation.listed)
    if annotation.sample:
        sample = spread(learnable(annotation.sample.trees), run.config.encoder.words)
        start = replace(start, listed=annotation.listed.admitting(annotation.sample.trees))
        start = sample_head(run, start, text, encoded(run, encoder, "sample", sample))
    adapted = target_head(run, start, text, trust)
    trees: list[Data] = [taught_trees(run, adapted, text, trust), *annotation.trees]
    share, tagger = trust.projected_share, student.tagger
    if text.has_own_tags:
        share = max(share, _SHARE_WITH_OWN_TAGS)
    else:
        tags = adapted.stored().settings["tags"]
        tagger = taught_tagger(run, trees, tags, student.texts, tagger, share)
    data = [*trees, *(thinned(run, student.data, share) if student.data else ())]
    parser = train(run, "train", data, clusters=target_clusters(run, student.texts))
    parser, tagger = finished_student(run, parser, tagger, annotation, student.texts[0])
    return _outcome(
        run, Outcome(parser_in(parser), tagger=tagger), encoder, text, trust, first, adapted
    )


def _outcome(
    run: Run,
    outcome: Outcome,
    encoder: ChosenEncoder,
    text: TargetText,
    trust: Trust,
    first: TrainedHead,
    adapted: TrainedHead | None,
) -> Outcome:
    scale, precision = text.scale(), run.config.encoder.precision

    def parser(trained: TrainedHead) -> EncoderParser:
        return EncoderParser.of(trained.stored(), scale, encoder.identity, precision)

    best = parser(adapted) if adapted and trust.head_is_better else None
    facts = {
        "name": encoder.identity.name,
        "revision": encoder.identity.revision,
        "precision": encoder.precision,
        "words": text.sentences.words,
        **asdict(trust),
        "estimated_las": list(around(trust.best_las)),
        "knows_language": trust.knows_language,
        "weight": trust.weight,
        "is_better": best is not None,
    }
    return replace(outcome, on_encoder=OnEncoder(encoder, parser(first), best, facts))


def _trees_of(run: Run, source: str, parallel: Parallel) -> Sentences:
    """Its treebank, or failing that its parsed side of the corpus."""
    if files := run.config.treebanks.get(source):
        trees = read_trees(run, files, None).sentences
    else:
        wanted = run.config.encoder.treebank_words // _WORDS_A_SENTENCE + 1
        trees = spread_sentences(parallel.sources[source].corpus(), wanted)
        usable = well_formed(trees.heads, trees.offsets) & (trees.lengths <= MAX_WORDS)
        trees = trees.take(usable & (trees.lengths > 0))
    return convert_tags(trees, parallel.tag_set) if parallel.tag_set else trees
