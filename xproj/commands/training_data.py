"""The treebanks of `train`, from files or from Python values: checked, counted and streamed."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import compress
from typing import TypeAlias

import numpy as np
import pyarrow as pa
from conllu import TokenList

from xproj.base.errors import InputError
from xproj.formats.storage.files import Location, expand
from xproj.formats.treebanks.conllu import read_annotated
from xproj.formats.treebanks.reading import table_at, treebank_batches
from xproj.formats.treebanks.tokens import tokens_of
from xproj.model.input_checks import checked_sentence
from xproj.pipeline.inputs.checks import checked_tag_set, tag_counts
from xproj.tokeniser.tokens import Token
from xproj.trees.morphology import Analysis, Morphology
from xproj.trees.sentences import UNKNOWN, Sentence, Sentences
from xproj.trees.tags import TAG_SET_NAMES, TagSet

Treebanks: TypeAlias = Location | Iterable[Location | Sentence | TokenList]
Part: TypeAlias = str | Analysis

_SENTENCES_FOR_TOKENISER, _WORDS_FOR_ANALYSER = 20_000, 1_000_000


def parts_of(treebanks: Treebanks) -> list[Part]:
    """The files, with globs expanded; then any sentences, as one batch."""
    files: list[Part] = []
    sentences = []
    for each in [treebanks] if isinstance(treebanks, str | os.PathLike) else treebanks:
        if isinstance(each, str | os.PathLike):
            files += expand(each)
        elif isinstance(each, Sentence | TokenList):
            sentences.append(checked_sentence(each))
        else:
            raise TypeError(f"a treebank is a path or `Sentence`s, not {type(each).__name__}")
    batch = Analysis(Sentences.of(sentences), Morphology.of(sentences))
    return [*files, batch] if sentences else files


class TreebankReader:
    def __init__(self, encoding: str | None, needs_forms: bool) -> None:
        self.encoding, self.needs_forms = encoding, needs_forms
        self.sentences = self.words = self.untagged = 0
        self.tokens: list[list[Token]] = []
        self.inflected: list[Analysis] = []  # a bounded part of what has lemmas or features
        self.tag_sets: dict[TagSet, str] = {}  # with a file that uses it

    def rows(self, parts: Sequence[Part]) -> Iterator[pa.RecordBatch]:
        for part in parts:
            for batch in self.checked(part, _SENTENCES_FOR_TOKENISER // len(parts) + 1):
                yield replace(batch, ids=self.sentences + np.arange(len(batch))).to_arrow()
                self.sentences += len(batch)
                self.words += batch.words
                self.untagged += batch.tags.null_count

    def checked(self, part: Part, for_tokeniser: int) -> Iterator[Sentences]:
        """With 0 sentences `for_tokeniser` it is held out, and nothing is kept to learn from."""
        file, heads = part if isinstance(part, str) else "the sentences given", 0
        tags: Counter[str] = Counter()
        for batch, morphology, _ in self._batches(part, len(self.tokens) + for_tokeniser):
            room = _WORDS_FOR_ANALYSER - sum(each.trees.words for each in self.inflected)
            if for_tokeniser and room > 0 and not morphology.is_empty:
                self.inflected.append(Analysis(batch, morphology))
            heads += int((batch.heads != UNKNOWN).sum())
            tags.update(tag_counts(batch))
            yield batch
        if not heads:
            cause = "no word has a head" if tags else "there are no sentences"
            raise InputError(cause, "Give a treebank, whole or partial.", file)
        if tag_set := checked_tag_set(tags, file, gaps=True):
            self.tag_sets.setdefault(tag_set, file)
        if len(self.tag_sets) > 1:
            uses = (f"{path} has {TAG_SET_NAMES[name]}" for name, path in self.tag_sets.items())
            raise InputError(", but ".join(uses), "Use treebanks of one tag set.")

    def _batches(self, part: Part, tokens_wanted: int) -> Iterator[Analysis]:
        if isinstance(part, Analysis) or table_at(part):
            for batch in (
                map(Analysis.of, treebank_batches(part)) if isinstance(part, str) else [part]
            ):
                if len(self.tokens) < tokens_wanted:
                    self.tokens += ([Token(f, (f,)) for f in each.forms] for each in batch.trees)
                yield batch
        else:
            stretches = read_annotated(part, True, self.encoding, needs_forms=self.needs_forms)
            for document, sentences, kept in stretches:
                if len(self.tokens) < tokens_wanted:
                    self.tokens += compress(tokens_of(document), kept)
                yield Analysis(sentences, document.morphology()).take(kept)
