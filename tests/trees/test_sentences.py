from dataclasses import replace

import numpy as np
import pyarrow as pa
import pytest

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.contracts.treebank import TREEBANK
from xproj.formats.tables.table import Table, write_table
from xproj.trees import corpus
from xproj.trees.sentences import Sentence, Sentences

A = Sentence(["Dogs", "bark"], ["NOUN", "VERB"], [2, 0], ["nsubj", "root"])
B = Sentence(["Yes", "!", "!"], ["X", ".", None], [0, None, None], ["root", None, None])


def test_a_slice_of_an_arrow_batch_reads_back():
    assert list(Sentences.from_arrow(Sentences.of([A, B, A]).to_arrow().slice(1))) == [B, A]


def test_a_null_list_is_a_sentence_of_unknowns():
    rows = pa.table({"sentence_id": [4, 9], "forms": [["a"], ["b", "c"]], "heads": [None, [0, 1]]})
    assert [s.heads for s in Sentences.from_arrow(rows)] == [[None], [0, 1]]


def test_take_by_place_and_by_mask():
    batch = Sentences.of([A, B])
    assert list(batch.take(np.array([1, 0, 1]))) == [B, A, B]
    assert list(batch.take(np.array([False, True]))) == [B]


def test_consecutive_sentences_are_a_copy_with_their_ids():
    batch = Sentences.of([A, B, A])
    part = batch.between(1, 3)
    batch.heads[:] = 0
    assert (list(part), part.ids.tolist(), part.words) == ([B, A], [1, 2], 5)
    assert list(batch.between(3, 3)) == []


def test_a_shuffled_pass_gives_each_sentence_once_in_bounded_blocks(monkeypatch):
    monkeypatch.setattr(corpus, "SHUFFLE_BUFFER_WORDS", 6000)
    shards = corpus.in_memory(Sentences.of([A, B] * 5000))
    blocks = list(corpus.shuffled(shards, np.random.default_rng(1)))
    ids = np.concatenate([block.ids for block in blocks]).tolist()
    assert ids != sorted(ids) == list(range(10_000))
    assert max(len(block) for block in blocks) == 4000


def test_only_arcs_takes_the_labels_with_the_heads():
    trees = Sentences.of([Sentence("abc", None, [2, 0, None], ["det", "root", None])])
    (kept,) = trees.only_arcs(np.array([False, True, True]))
    assert (kept.heads, kept.labels) == ([None, 0, None], [None, "root", None])


@pytest.mark.parametrize("contract", [TREEBANK, ANNOTATED])
def test_arc_weights_survive_a_table(tmp_path, contract):
    weights = np.array([1, 1, 0.25, 1, 0, 0.5, 2], np.float32)
    write_table(tmp_path, contract, [replace(Sentences.of([A, B, A]), weights=weights).to_arrow()])
    table = Table(str(tmp_path / contract.name), contract)
    np.testing.assert_array_equal(table.sentences().weights, weights, strict=True)
    assert table.read()["weights"].to_pylist() == [None, [0.25, 1, 0], [0.5, 2]]


def test_columns_that_are_not_given_are_null():
    batch = Sentences.of_columns(np.array([7]), np.array([0, 2]), forms=pa.array(["a", "b"]))
    assert list(batch) == [Sentence(["a", "b"], [None] * 2, [None] * 2, [None] * 2)]
    assert (batch.weights.tolist(), batch.heads.dtype) == ([1, 1], np.int32)
    assert batch.heads.flags.writeable
