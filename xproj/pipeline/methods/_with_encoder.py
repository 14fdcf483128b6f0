"""What the methods with an encoder share: adapt its head to the target, and let that teach."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import NamedTuple

from xproj.config.usage import learns_from_sample
from xproj.encoder.budget import spread
from xproj.encoder.parser import EncoderParser
from xproj.encoder.trust import Trust
from xproj.formats.tables import Table
from xproj.pipeline.inputs.checks import checked_tag_set, require_tag_set, tag_counts
from xproj.pipeline.inputs.encoder import ChosenEncoder
from xproj.pipeline.inputs.sample import target_sample
from xproj.pipeline.inputs.treebanks import read_trees
from xproj.pipeline.outcome import OnEncoder, Outcome
from xproj.pipeline.parallel import Parallel
from xproj.pipeline.run import Run
from xproj.pipeline.stages.clusters import target_clusters
from xproj.pipeline.stages.encoded_target import (
    TargetText,
    encoded_corpus,
    encoded_monolingual,
    encoded_tagged_text,
)
from xproj.pipeline.stages.heads import (
    TrainedHead,
    measured_trust,
    sample_head,
    source_head,
    target_head,
)
from xproj.pipeline.stages.parser import Data, train
from xproj.pipeline.stages.target_parser import train_target
from xproj.pipeline.stages.taught import taught_tagger, taught_trees, thinned
from xproj.pipeline.stages.vectors import encoded
from xproj.projection.tag_rule import convert_tags
from xproj.report.estimate import around
from xproj.spark.models import ModelFile, parser_in
from xproj.trees.corpus import spread_sentences
from xproj.trees.projectivity import well_formed
from xproj.trees.sentences import MAX_WORDS, Sentences
from xproj.trees.tags import TagSet

_WORDS_A_SENTENCE = 10  # at least, as a rule
_SHARE_WITH_OWN_TAGS = 0.7  # projection is then good, and its text is far longer than the budget


class WithoutEncoder(NamedTuple):
    """What the run has without the encoder."""

    parallel: Parallel
    data: Sequence[Data]  # for the perceptron
    trees: Table  # the corpus's part of that
    las: float  # estimated


class Student(NamedTuple):
    """What the perceptron and its tagger have to learn from, apart from the head."""

    texts: Sequence[Table]
    tagger: ModelFile | None
    data: Sequence[Data] = ()


def joined(run: Run, encoder: ChosenEncoder, projection: WithoutEncoder) -> Outcome:
    parallel, has_own_tags = projection.parallel, not projection.parallel.has_projected_tags
    treebanks = {code: _trees_of(run, code, parallel) for code in run.config.sources}
    parts = [encoded_corpus(run, encoder, parallel.target, projection.trees)]
    text = TargetText(parts, has_own_tags)
    first = first_head(run, encoder, treebanks, parallel.tag_set, text)
    trust = measured_trust(run, first, text, projection.las)
    if not trust.weight:
        parser = parser_in(train_target(run, parallel, *projection.data))
        return _outcome(run, Outcome(parser), encoder, text, trust, first, None)
    if parallel.monolingual:
        parts = [*parts, encoded_monolingual(run, encoder, parallel.monolingual, parallel.tagger)]
    if run.config.tagger.train:
        parts = [*parts, encoded_tagged_text(run, encoder)]
    student = Student(parallel.texts, parallel.tagger, projection.data)
    return taught(run, encoder, first, TargetText(parts, has_own_tags), trust, student)


def first_head(
    run: Run,
    encoder: ChosenEncoder,
    treebanks: Mapping[str, Sentences],
    tag_set: TagSet | None,
    text: TargetText,
) -> TrainedHead:
    """From gold trees alone: the sources', and the sample's."""
    config, sample = run.config, None
    if learns_from_sample(config):
        sample, file = spread(target_sample(run), config.encoder.words), config.sample.train[0]
        require_tag_set(checked_tag_set(tag_counts(sample), file, gaps=True), tag_set, file)
    trained = source_head(run, encoder, treebanks, tag_set, text.has_own_tags)
    if sample is None:
        return trained
    return sample_head(run, trained, text, encoded(run, encoder, "sample", sample))


def taught(
    run: Run,
    encoder: ChosenEncoder,
    first: TrainedHead,
    text: TargetText,
    trust: Trust,
    student: Student,
) -> Outcome:
    adapted = target_head(run, first, text, trust)
    trees: list[Data] = [taught_trees(run, adapted, text, trust)]
    trees += [target_sample(run)] if learns_from_sample(run.config) else []
    share, tagger = trust.projected_share, student.tagger
    if text.has_own_tags:
        share = max(share, _SHARE_WITH_OWN_TAGS)
    else:
        tags = adapted.stored().settings["tags"]
        tagger = taught_tagger(run, trees, tags, student.texts, tagger, share)
    data = [*trees, *(thinned(run, student.data, share) if student.data else ())]
    parser = parser_in(train(run, "train", data, clusters=target_clusters(run, student.texts)))
    return _outcome(run, Outcome(parser, tagger=tagger), encoder, text, trust, first, adapted)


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
