"""A treebank in any of its forms: CoNLL-U, CoNLL-X, a treebank table, or a run's folder."""

import os
from collections.abc import Iterator

from xproj.formats.contracts.treebank import TREEBANK
from xproj.formats.storage.files import (
    STANDARD_STREAM,
    Location,
    expand,
    is_folder,
    is_stream,
    join,
)
from xproj.formats.tables.foreign import is_parquet, read_foreign
from xproj.formats.treebanks.conllu import read_conllu, read_documents
from xproj.formats.treebanks.tokens import as_written, metadata_of, tokens_of
from xproj.trees.morphology import Analysis
from xproj.trees.sentences import Sentence, Sentences


def read_treebank(path: Location, *, encoding: str | None = None) -> Iterator[Sentence]:
    """The sentences of a file, glob, table or run, streamed. An unknown head is None."""
    files = expand(path)
    return (sentence for file in files for sentence in _sentences(file, encoding))


def _sentences(path: Location, encoding: str | None) -> Iterator[Sentence]:
    if table_at(path):
        yield from (sentence for batch in treebank_batches(path) for sentence in batch)
        return
    for document in read_documents(path, encoding):
        sentences = Analysis(document.sentences(), document.morphology()).sentences()
        metadata = map(metadata_of, document.comments())
        yield from map(as_written, sentences, tokens_of(document), metadata)


def treebank_batches(path: Location, encoding: str | None = None) -> Iterator[Sentences]:
    if table := table_at(path):
        return map(Sentences.from_arrow, read_foreign(table, TREEBANK, ("votes", "sources")))
    return read_conllu(path, encoding=encoding)


def table_at(path: Location) -> str | None:
    """The treebank table that a path stands for; None if it is a text file."""
    if path == STANDARD_STREAM or is_stream(path) or not is_parquet(path):
        return None
    of_run = join(path, TREEBANK.name)
    return of_run if is_folder(path) and is_folder(of_run) else os.fspath(path)
