"""An encoder's vectors for some sentences."""

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Floats, Ints
from xproj.formats.tables.contract import SENTENCE_ID, Column, Contract

_NUMBER = np.dtype("<f2")

VECTORS = Contract(
    "vectors",
    "An encoder's vectors for a sample of one language's sentences, numbered from 0.",
    (
        SENTENCE_ID,
        Column("vectors", pa.binary(), "Each word's vector in turn, as little-endian float16."),
    ),
)


def packed(vectors: Floats, offsets: Ints) -> pa.Array:
    parts = np.split(vectors.astype(_NUMBER), offsets[1:-1])
    return pa.array([each.tobytes() for each in parts], pa.binary())


def unpacked(rows: pa.Table, words: int) -> Floats:
    """[word, dimension]"""
    joined = b"".join(rows["vectors"].to_pylist())
    return np.frombuffer(joined, _NUMBER).reshape(words, -1)
