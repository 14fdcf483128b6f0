"""An encoder's vectors for some sentences. They are kept for any run that has the same words."""

from dataclasses import dataclass

import numpy as np

from xproj.base.arrays import Floats
from xproj.base.errors import InputError
from xproj.encoder.embedded import TARGET, Embedded, Scale
from xproj.formats.contracts.tokens import TOKENS, token_rows
from xproj.formats.contracts.vectors import VECTORS, unpacked
from xproj.formats.tables.table import Table, write_table
from xproj.pipeline.inputs.encoder import ChosenEncoder
from xproj.pipeline.run import Run
from xproj.trees.sentences import MAX_WORDS, Sentences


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


def encoded(run: Run, encoder: ChosenEncoder, name: str, sentences: Sentences) -> EncodedText:
    if not sentences.words:
        cause = f"the text for encode-{name} has no sentence of up to {MAX_WORDS} words"
        raise InputError(cause, "Give it with a sentence on each line, or with its punctuation.")
    tokens, title = words_table(run, name, sentences), f"encode-{name}"

    def build(folder: str) -> None:
        from xproj.spark.encode import encode  # a run with no encoder may need no Spark

        encode(run.spark, folder, tokens, encoder.identity, encoder.precision, title)

    stage = run.stage(title, build, text=tokens, encoder=encoder.key)
    return EncodedText(sentences, stage.table(VECTORS))


def words_table(run: Run, name: str, sentences: Sentences) -> Table:
    """Just the words, with ids from 0."""
    ids = np.arange(len(sentences))
    words = Sentences.of_columns(ids, sentences.offsets, forms=sentences.forms)

    def build(folder: str) -> None:
        write_table(folder, TOKENS, [token_rows(words)])

    return run.stage(f"words-{name}", build, words=words).table(TOKENS)
