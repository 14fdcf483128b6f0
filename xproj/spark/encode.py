"""Encode a `tokens` table."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from math import ceil

import pyarrow as pa
from pyspark import SparkContext

from xproj.base.progress import progress
from xproj.encoder.identity import EncoderId, folder_of
from xproj.formats.contracts.vectors import VECTORS, packed
from xproj.formats.storage.files import join
from xproj.formats.tables.table import Table
from xproj.spark.shards import Output, map_shards
from xproj.trees.sentences import Sentences

_SHARD_SENTENCES = 200  # some seconds of work, so that a small sample keeps many cores busy


def encode(
    spark: SparkContext, folder: str, tokens: Table, encoder: EncoderId, precision: str, title: str
) -> None:
    """The ids of `tokens` count from 0."""
    work, written = partial(_encode, encoder, precision), Table(join(folder, VECTORS.name), VECTORS)
    shards = ceil(len(tokens) / _SHARD_SENTENCES)
    with progress(title, shards) as advance, _watching(written, advance):
        map_shards(spark, folder, work, {"text": tokens.only("forms")}, _SHARD_SENTENCES)


def _encode(encoder: EncoderId, precision: str, rows: dict[str, pa.Table]) -> Output:
    folder = folder_of(encoder)  # before torch is imported, to say so if an executor lacks it
    from xproj.encoder.backbone import backbone_in

    words = Sentences.from_arrow(rows["text"])
    vectors = backbone_in(folder, encoder.digest, precision).vectors(words)
    return Output({VECTORS: {"sentence_id": words.ids, "vectors": packed(vectors, words.offsets)}})


@contextmanager
def _watching(table: Table, advance: Callable[[int], None]) -> Iterator[None]:
    """Report each file of the table as the executors write it."""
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
