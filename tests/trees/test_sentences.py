import numpy as np
import pyarrow as pa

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
