"""Taggers and parsers that have gone on to learn from the word list and the gold sample."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from xproj.adaptation.cross_validation import (
    LEVELS,
    Level,
    TagLearner,
    Validation,
    cross_validated,
    jackknifed,
    with_own_tags,
)
from xproj.adaptation.parser import tuned_on_trees
from xproj.adaptation.tagger import tuned_on_sample
from xproj.base.arrays import Stored
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.table import Table, write_table
from xproj.formats.treebanks.conllu import load_conllu
from xproj.parser.averaging import averaged_parser
from xproj.pipeline.corpus.samples import sample_of
from xproj.pipeline.models.files import ModelFile, learnt_part, perceptron_in, tagger_in
from xproj.pipeline.store import Store
from xproj.pipeline.target.annotation.raw_text import SampleText
from xproj.tagger.crf.tagger import CrfTagger
from xproj.tagger.listed import TagList
from xproj.tagger.tagger import Tagger
from xproj.tagger.training import train_tagger
from xproj.trees.corpus import in_memory
from xproj.trees.editing import mirrored
from xproj.trees.protocols import AnyTagger
from xproj.trees.sentences import Sentences

_OWN_TAGGED_WORDS, _COPIES_OF_GOLD = 100_000, 3


@dataclass(frozen=True)
class TargetTagger:
    """A tagger, with what it learnt from: a perceptron is trained again, and a CRF goes on."""

    file: ModelFile
    tagged_text: Sequence[str]
    text: Table

    def learner(self) -> TagLearner:
        start = tagger_in(self.file)
        if isinstance(start, CrfTagger):
            return lambda gold, level: tuned_on_sample(start, gold, level.kept)
        assert isinstance(start, Tagger)
        if self.tagged_text:
            before = load_conllu(self.tagged_text, trees=False)
        else:
            before = start.tag(sample_of(self.text, _OWN_TAGGED_WORDS))
        learnt: dict[bytes, AnyTagger] = {}

        def retrained(gold: Sentences, _: Level) -> AnyTagger:
            if (key := gold.ids.tobytes()) not in learnt:
                corpus = in_memory(Sentences.concat([before, *[gold] * _COPIES_OF_GOLD]))
                listed = start.listed.admitting(gold)
                learnt[key] = replace(train_tagger(corpus, quiet=True), listed=listed)
            return learnt[key]

        return retrained


@dataclass(frozen=True)
class ValidatedSample:
    """What the sample has for a parser, and how far it is trusted."""

    trees: Table
    validation: Validation

    @property
    def level(self) -> Level:
        return LEVELS[self.validation.trust]


def bound_by_list(store: Store, tagger: ModelFile, listed: TagList) -> ModelFile:
    def learn() -> Stored:
        start = tagger_in(tagger)
        assert isinstance(start, CrfTagger | Tagger)
        return replace(start, listed=listed).to_stored()

    return learnt_part(store, "tagger", "listed", learn, tagger=tagger, wordlist=listed)


def validated_sample(
    store: Store,
    gold: Sentences,
    tagger: TargetTagger | None,
    parser: ModelFile | None,
    text: SampleText | None = None,
) -> ValidatedSample:
    """It is cross-validated if there is a `parser` that has not seen it."""

    def build(folder: str) -> Validation:
        learner = tagger.learner() if tagger else None
        if parser is None:
            validation, noisy = Validation(), jackknifed(gold, learner)
        else:
            before = tagger_in(tagger.file) if tagger else None
            raw = text.recut() if text and tagger else None
            validation, noisy = cross_validated(gold, perceptron_in(parser), before, learner, raw)
        write_table(folder, ANNOTATED, [with_own_tags(gold, noisy).to_arrow()])
        return validation

    stage = store.stage_with(
        Validation, "validate", build, sample=gold, tagger=tagger, parser=parser, text=text
    )
    return ValidatedSample(stage.table(ANNOTATED), stage.facts)


def tuned_tagger(store: Store, tagger: TargetTagger, gold: Sentences, level: Level) -> ModelFile:
    def learn() -> Stored:
        return tagger.learner()(gold, level).to_stored()

    return learnt_part(store, "tagger", "tuned", learn, tagger=tagger, sample=gold, level=level)


def tuned_parser(
    store: Store, name: str, parser: ModelFile, sample: ValidatedSample, backwards: bool = False
) -> ModelFile:
    def learn() -> Stored:
        trees = sample.trees.sentences()
        trees = mirrored(trees) if backwards else trees
        return tuned_on_trees(perceptron_in(parser), trees, sample.level.inertia).to_stored()

    return learnt_part(store, "parser", f"tuned-{name}", learn, parser=parser, sample=sample)


def merged_parser(store: Store, parsers: Sequence[ModelFile]) -> ModelFile:
    def learn() -> Stored:
        return averaged_parser(list(map(perceptron_in, parsers))).to_stored()

    return learnt_part(store, "parser", "averaged", learn, parsers=parsers)
