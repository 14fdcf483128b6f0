"""Adapt the encoder's head to the target, and let that teach the perceptron."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from typing import NamedTuple

from xproj.config.root import Config
from xproj.encoder.parser import EncoderParser
from xproj.encoder.trust import Trust
from xproj.formats.tables.table import Table
from xproj.pipeline.corpus.parallel import Parallel
from xproj.pipeline.encoder.choice import ChosenEncoder
from xproj.pipeline.encoder.heads import TrainedHead, source_head
from xproj.pipeline.encoder.vectors import encoded, learnable
from xproj.pipeline.inputs.annotation import Annotation
from xproj.pipeline.models.files import ModelFile, parser_in
from xproj.pipeline.models.parser import Data, train
from xproj.pipeline.sources.prepared import Sources
from xproj.pipeline.store import Store
from xproj.pipeline.target.annotation.adaptation import finished_student
from xproj.pipeline.target.annotation.fine_tuning import TargetTagger
from xproj.pipeline.target.clusters import parser_clusters, tagger_clusters
from xproj.pipeline.target.draft import Draft
from xproj.pipeline.target.outcome import OnEncoder, Outcome
from xproj.pipeline.target.with_encoder.distillation import taught_tagger, taught_trees, thinned
from xproj.pipeline.target.with_encoder.self_training import (
    measured_trust,
    sample_head,
    target_head,
)
from xproj.pipeline.target.with_encoder.text import (
    TargetText,
    encoded_corpus,
    encoded_monolingual,
    encoded_tagged_text,
)
from xproj.projection.tag_rule import convert_tags
from xproj.report.estimate import around
from xproj.trees.corpus import spread_sentences, spread_words
from xproj.trees.projectivity import well_formed
from xproj.trees.sentences import Sentences

_PROBE_WORDS = 2000  # enough to see that the encoder does not know a language
_WORDS_A_SENTENCE = 10  # at least, as a rule
_SHARE_WITH_OWN_TAGS = 0.7  # projection is then good, and its text is far longer than the budget


class WithoutEncoder(NamedTuple):
    """What the run has without the encoder."""

    draft: Draft
    data: Sequence[Data]  # for the perceptron
    las: float  # estimated, without any annotation
    outcome: Callable[[], Outcome]


class Teacher(NamedTuple):
    """A head that has learnt from the sources alone, which is what the trust was measured on."""

    encoder: ChosenEncoder
    head: TrainedHead
    text: TargetText
    trust: Trust


class Student(NamedTuple):
    """What the perceptron and its tagger have to learn from, apart from the head."""

    texts: Sequence[Table]
    tagger: ModelFile | None
    data: Sequence[Data] = ()
    untaught: Callable[[], Outcome] | None = None


def with_encoder(
    store: Store,
    config: Config,
    sources: Sources,
    encoder: ChosenEncoder,
    projection: WithoutEncoder,
    annotation: Annotation,
) -> Outcome:
    draft, parallel = projection.draft, projection.draft.projected.parallel
    has_own_tags = not parallel.has_projected_tags
    treebanks = {code: _trees_of(code, sources, parallel, encoder) for code in parallel.sources}
    seed = config.parser.seed
    head = source_head(store, encoder, treebanks, parallel.tag_set, seed, has_own_tags)
    for probe in (_PROBE_WORDS, 0) if encoder.settings.words > 2 * _PROBE_WORDS else (0,):
        parts = [encoded_corpus(store, encoder, parallel, draft.trees, probe)]
        text = TargetText(parts, has_own_tags)
        teacher = Teacher(encoder, head, text, measured_trust(store, head, text, projection.las))
        if not teacher.trust.weight:
            return _outcome(projection.outcome(), teacher, None)
    if parallel.monolingual:
        parts = [*parts, encoded_monolingual(store, encoder, parallel.monolingual, draft.tagger)]
    if config.tagger.train:
        parts = [*parts, encoded_tagged_text(store, encoder, config.tagger.train)]
    student = Student(
        parallel.texts,
        parallel.tagger if has_own_tags else draft.tagger,
        projection.data,
        projection.outcome,
    )
    return taught(
        store, config, teacher._replace(text=TargetText(parts, has_own_tags)), student, annotation
    )


def taught(
    store: Store, config: Config, teacher: Teacher, student: Student, annotation: Annotation
) -> Outcome:
    encoder, first, text, trust = teacher
    start = replace(first, listed=annotation.listed)
    if annotation.sample:
        sample = spread_words(learnable(annotation.sample.trees), encoder.settings.words)
        start = replace(start, listed=annotation.listed.admitting(annotation.sample.trees))
        start = sample_head(store, start, text, encoded(store, encoder, "sample", sample))
    adapted = target_head(store, config.target, start, text, trust)
    if student.untaught and not trust.head_teaches:
        return _outcome(student.untaught(), teacher, adapted)
    trees: list[Data] = [taught_trees(store, adapted, text, trust), *annotation.trees]
    share, tagger = trust.projected_share, student.tagger
    if text.has_own_tags:
        share = max(share, _SHARE_WITH_OWN_TAGS)
    else:
        tags, classes = (
            adapted.stored().settings["tags"],
            tagger_clusters(store, config.clusters, student.texts),
        )
        tagger = taught_tagger(store, trees, tags, student.texts[0], classes, tagger, share)
    data = [*trees, *(thinned(store, student.data, share) if student.data else ())]
    clusters = parser_clusters(store, config.clusters, student.texts)
    parser = train(store, "train", data, config.parser, clusters, config.evaluate.dev)
    tunable = TargetTagger(tagger, config.tagged_text, student.texts[0]) if tagger else None
    parser, tagger = finished_student(store, parser, tunable, annotation)
    return _outcome(Outcome(parser_in(parser), tagger=tagger), teacher, adapted)


def _outcome(outcome: Outcome, teacher: Teacher, adapted: TrainedHead | None) -> Outcome:
    encoder, first, text, trust = teacher
    scale = text.scale()

    def parser(trained: TrainedHead) -> EncoderParser:
        return EncoderParser.of(
            trained.stored(), scale, encoder.identity, encoder.settings.precision
        )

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


def _trees_of(code: str, sources: Sources, parallel: Parallel, encoder: ChosenEncoder) -> Sentences:
    """Its treebank, or failing that its parsed side of the corpus."""
    if code in sources and (treebank := sources[code].treebank):
        trees = treebank.sentences()
    else:
        wanted = encoder.settings.treebank_words // _WORDS_A_SENTENCE + 1
        trees = learnable(spread_sentences(parallel.sources[code].corpus(), wanted))
        trees = trees.take(well_formed(trees.heads, trees.offsets))
    return convert_tags(trees, parallel.tag_set) if parallel.tag_set else trees
