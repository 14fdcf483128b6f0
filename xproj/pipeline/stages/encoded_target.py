"""The target's text as the head meets it: a budget of each kind, encoded."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow.compute as pc

from xproj.encoder.budget import most_varied, spread
from xproj.encoder.embedded import Embedded, Scale
from xproj.formats.tables.table import Table
from xproj.pipeline.inputs.corpus_samples import sample_of
from xproj.pipeline.inputs.encoder import ChosenEncoder
from xproj.pipeline.inputs.treebanks import read_tagged
from xproj.pipeline.run import Run
from xproj.pipeline.stages.split_trees import sentences_of_verses
from xproj.pipeline.stages.vectors import EncodedText, encoded
from xproj.spark.models import ModelFile, tagger_in
from xproj.trees.sentences import MAX_WORDS, WORD_COLUMNS, Sentences

_CANDIDATES_A_WORD = 20


@dataclass(frozen=True)
class TargetText:
    """The parts' tags and arcs are projection's, or with `has_own_tags` the tags are a tagger's."""

    parts: Sequence[EncodedText]
    has_own_tags: bool

    @property
    def sentences(self) -> Sentences:
        return Sentences.concat([part.sentences for part in self.parts])

    def scale(self) -> Scale:
        return Scale.of([part.vectors() for part in self.parts])

    def embedded(self) -> Embedded:
        """With nothing in it that the head is to predict."""
        words, vectors = self.sentences.without_trees(), [part.vectors() for part in self.parts]
        words = words if self.has_own_tags else words.without_tags()
        return Embedded(words, Scale.of(vectors).standardised(np.concatenate(vectors)))


def encoded_corpus(run: Run, encoder: ChosenEncoder, tagged: Table, trees: Table) -> EncodedText:
    """The words alone decide what is encoded, so that a change to projection encodes nothing."""
    verses = chosen_words(tagged, run.config.encoder.words)
    text = encoded(run, encoder, run.config.target, verses)
    columns = ["sentence_id", *WORD_COLUMNS]
    kept = Sentences.from_arrow(trees.read(columns, pc.field("sentence_id").isin(verses.ids)))
    dropped = tagged.only("forms", "tags").rows_of(np.setdiff1d(verses.ids, kept.ids))
    both = Sentences.concat([kept, sentences_of_verses(Sentences.from_arrow(dropped))[0]])
    return replace(text, sentences=both.take(np.argsort(both.ids, kind="stable")))


def encoded_monolingual(
    run: Run, encoder: ChosenEncoder, tokens: Table, tagger: ModelFile | None
) -> EncodedText:
    words = chosen_words(tokens, run.config.encoder.words)
    words = words if tagger is None else tagger_in(tagger).tag(words)
    return encoded(run, encoder, "monolingual", words)


def encoded_tagged_text(run: Run, encoder: ChosenEncoder) -> EncodedText:
    """That of [tagger]. Its trees are not read."""
    tagged = read_tagged(run.config.tagger.train).sentences.without_trees()
    return encoded(run, encoder, "tagged", spread(learnable(tagged), run.config.encoder.words))


def chosen_words(text: Table, words: int) -> Sentences:
    chosen = most_varied(learnable(sample_of(text, _CANDIDATES_A_WORD * words)), words)
    return chosen.take(np.argsort(chosen.ids))


def learnable(sentences: Sentences) -> Sentences:
    return sentences.take((sentences.lengths > 0) & (sentences.lengths <= MAX_WORDS))
