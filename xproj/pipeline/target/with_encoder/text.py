"""The target's text as the head meets it: a budget of each kind, encoded."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow.compute as pc

from xproj.encoder.embedded import Embedded, Scale
from xproj.formats.tables.table import Table
from xproj.pipeline.corpus.parallel import Parallel
from xproj.pipeline.encoder.choice import ChosenEncoder
from xproj.pipeline.encoder.vectors import EncodedText, chosen_words, encoded, learnable
from xproj.pipeline.inputs.treebanks import read_tagged
from xproj.pipeline.models.files import ModelFile, tagger_in
from xproj.pipeline.store import Store
from xproj.pipeline.target.splitting import sentences_of_verses
from xproj.trees.corpus import spread_words
from xproj.trees.sentences import WORD_COLUMNS, Sentences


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


def encoded_corpus(
    store: Store, encoder: ChosenEncoder, parallel: Parallel, trees: Table, probe: int = 0
) -> EncodedText:
    """The words alone decide what is encoded, so that a change to projection encodes nothing.
    A `probe` is so many of them."""
    verses = chosen_words(tagged := parallel.target, encoder.settings.words)
    verses = spread_words(verses, probe) if probe else verses
    text = encoded(store, encoder, "probe" if probe else parallel.language, verses)
    columns = ["sentence_id", *WORD_COLUMNS]
    kept = Sentences.from_arrow(trees.read(columns, pc.field("sentence_id").isin(verses.ids)))
    dropped = tagged.only("forms", "tags").rows_of(np.setdiff1d(verses.ids, kept.ids))
    both = Sentences.concat([kept, sentences_of_verses(Sentences.from_arrow(dropped))[0]])
    return replace(text, sentences=both.take(np.argsort(both.ids, kind="stable")))


def encoded_monolingual(
    store: Store, encoder: ChosenEncoder, tokens: Table, tagger: ModelFile | None
) -> EncodedText:
    words = chosen_words(tokens, encoder.settings.words)
    words = words if tagger is None else tagger_in(tagger).tag(words)
    return encoded(store, encoder, "monolingual", words)


def encoded_tagged_text(store: Store, encoder: ChosenEncoder, files: Sequence[str]) -> EncodedText:
    """That of [tagger]. Its trees are not read."""
    tagged = read_tagged(files).sentences.without_trees()
    return encoded(
        store, encoder, "tagged", spread_words(learnable(tagged), encoder.settings.words)
    )
