from dataclasses import replace

import numpy as np
import pyarrow as pa
import pytest

from tests.parser.toy import treebank
from xproj.base.errors import InputError
from xproj.evaluation.attachment import score
from xproj.formats.treebanks.conllu import load_conllu
from xproj.tagger.tagger import Tagger
from xproj.tagger.training import jackknife, train_tagger
from xproj.trees.corpus import in_memory
from xproj.trees.sentences import Sentence, Sentences
from xproj.trees.tags import TAG_CODES

TRAIN, TEST = treebank(100), treebank(30, seed=1)


def untagged(sentences):
    return replace(sentences, tags=pa.nulls(sentences.words, pa.string()))


def test_a_stored_tagger_tags_an_unknown_word_from_its_context():
    tagger = Tagger.from_stored(train_tagger(in_memory(TRAIN)).to_stored())
    text = Sentences.of([Sentence(["the", "yak", "sees", "the", "red", "emu"]), Sentence([])])
    assert tagger.tag(text).tags.to_pylist() == ["DET", "NOUN", "VERB", "DET", "ADJ", "NOUN"]


def tagger_of(**forms_by_tag):
    words = [Sentence([form], [tag]) for tag, forms in forms_by_tag.items() for form in forms]
    return train_tagger(in_memory(Sentences.of(words * 30)))


def tags_of(tagger, *forms):
    return tagger.tag(Sentences.of([Sentence([form]) for form in forms])).tags.to_pylist()


@pytest.mark.parametrize(
    ("learnt", "met"),
    [("l'", "l’"), ("l’", "L'"), ("l'", "lʼ"), ('"', "„"), ("«", '"'), ("-", "—")],
)
def test_other_typography_gets_the_tag_that_was_learnt(learnt, met):
    # To the features alone, the form that is met looks like these nouns.
    tagger = tagger_of(DET=[learnt], NOUN=[met + "x" + met, met + "y" + met, "z" + met])
    assert tags_of(tagger, "z" + met, met, learnt) == ["NOUN", "DET", "DET"]


def test_marks_that_the_treebank_tells_apart_stay_apart():
    assert tags_of(tagger_of(PRT=["’"], X=["'"]), "'", "’", "‘") == ["X", "PRT", "X"]


def test_sets_of_allowed_tags_are_enough():
    def allowed(block):
        # Two words in three may also be X; the rest settle it.
        right = TRAIN.take(block.ids).tag_codes
        return (1 << right.astype(np.uint32)) | (np.arange(block.words) % 3 > 0) << TAG_CODES["X"]

    tagger = train_tagger(in_memory(untagged(TRAIN)), allowed=allowed)
    assert tagger.tag(untagged(TEST), threads=2).tags == TEST.tags


def test_jackknifed_tags_come_from_a_tagger_that_never_saw_the_sentence():
    odd = Sentences.of([Sentence(["the", "fox", "sees"], ["DET", "X", "VERB"], [2, 3, 0])])
    *usual, last = jackknife(Sentences.concat([TRAIN, odd]))
    assert usual == list(TRAIN)
    assert (last.tags, last.heads) == (["DET", "NOUN", "VERB"], [2, 3, 0])


def test_text_without_tags_is_refused():
    with pytest.raises(InputError, match="has 0 different tags"):
        train_tagger(in_memory(untagged(TRAIN)))


def test_swedish(data):
    train, dev = (load_conllu(data / f"udt/sv-universal-{part}.conll") for part in ("train", "dev"))
    assert score(dev, train_tagger(in_memory(train)).tag(dev)).tags > 96.5
