"""An encoder's vectors for some sentences. They are kept for any run that has the same words."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from math import ceil

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Floats
from xproj.base.errors import InputError
from xproj.base.progress import progress
from xproj.encoder.budget import most_varied
from xproj.encoder.embedded import TARGET, Embedded, Scale
from xproj.encoder.identity import folder_of
from xproj.formats.contracts.tokens import TOKENS, token_rows
from xproj.formats.contracts.vectors import VECTORS, packed, unpacked
from xproj.formats.storage.files import join
from xproj.formats.tables.table import Table
from xproj.pipeline.corpus.samples import sample_of
from xproj.pipeline.encoder.choice import ChosenEncoder
from xproj.pipeline.store import Store
from xproj.shards.mapping import map_shards
from xproj.shards.row_groups import Sharding
from xproj.shards.tasks import Output
from xproj.trees.sentences import MAX_WORDS, Sentences

_SHARDING = Sharding(200)  # some seconds of work, so that a small sample keeps many cores busy
_CANDIDATES_A_WORD = 20


@dataclass(frozen=True)
class EncodedText:
    sentences: Sentences
    table: Table

    def vectors(self) -> Floats:
        return unpacked(self.table.read(), self.sentences.words)

    def embedded(self, scale: Scale | None = None, treebank: int = TARGET) -> Embedded:
        vectors = self.vectors()
        standardised = (scale or Scale.of([vectors])).standardised(vectors)
        return Embedded(self.sentences, standardised, treebank)


def encoded(store: Store, encoder: ChosenEncoder, name: str, sentences: Sentences) -> EncodedText:
    if not sentences.words:
        cause = f"the text for encode-{name} has no sentence of up to {MAX_WORDS} words"
        raise InputError(cause, "Give it with a sentence on each line, or with its punctuation.")
    tokens, title = words_table(store, name, sentences), f"encode-{name}"

    def build(folder: str) -> None:
        written, shards = Table(join(folder, VECTORS.name), VECTORS), len(tokens) / _SHARDING.size
        with progress(title, ceil(shards)) as advance, _watching(written, advance):
            tables = {"text": tokens.only("forms")}
            map_shards(store.workers, folder, partial(_encode, encoder), tables, _SHARDING)

    stage = store.stage(title, build, text=tokens, encoder=encoder)
    return EncodedText(sentences, stage.table(VECTORS))


def words_table(store: Store, name: str, sentences: Sentences) -> Table:
    """Just the words, with ids from 0."""
    ids = np.arange(len(sentences))
    words = Sentences.of_columns(ids, sentences.offsets, forms=sentences.forms)
    return store.table(f"words-{name}", TOKENS, lambda: [token_rows(words)], words=words)


def chosen_words(text: Table, words: int) -> Sentences:
    """The sentences most worth encoding, within a budget."""
    chosen = most_varied(learnable(sample_of(text, _CANDIDATES_A_WORD * words)), words)
    return chosen.take(np.argsort(chosen.ids))


def learnable(sentences: Sentences) -> Sentences:
    return sentences.take((sentences.lengths > 0) & (sentences.lengths <= MAX_WORDS))


def _encode(encoder: ChosenEncoder, rows: dict[str, pa.Table]) -> Output:
    folder = folder_of(encoder.identity)  # before torch is imported, to say if an executor lacks it
    from xproj.encoder.backbone import backbone_in

    words = Sentences.from_arrow(rows["text"])
    vectors = backbone_in(folder, encoder.identity.digest, encoder.precision).vectors(words)
    return Output({VECTORS: {"sentence_id": words.ids, "vectors": packed(vectors, words.offsets)}})


@contextmanager
def _watching(table: Table, advance: Callable[[int], None]) -> Iterator[None]:
    """Report each file of the table as the workers write it."""
    finished = threading.Event()

    def watch() -> None:
        seen = 0
        while not finished.wait(1):
            files = len(table.files)
            advance(files - seen)
            seen = files

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()
