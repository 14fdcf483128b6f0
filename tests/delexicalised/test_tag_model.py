import numpy as np

from xproj.delexicalised.tag_model import reorder, select
from xproj.formats.treebanks.conllu import load_conllu
from xproj.translation.language_model import LanguageModel
from xproj.trees.editing import head_places
from xproj.trees.projectivity import completable
from xproj.trees.sentences import Sentence, Sentences

ENGLISH = Sentence(["the", "red", "car", "stops"], ["DET", "ADJ", "NOUN", "VERB"], [3, 3, 4, 0])
FRENCH = Sentence(["the", "car", "red", "stops"], ["DET", "NOUN", "ADJ", "VERB"], [2, 4, 2, 0])


def model_of(sentences):
    return LanguageModel.train(sentences.tags, sentences.offsets)


def test_selection_drops_the_tenth_least_like_the_target():
    source = Sentences.of([FRENCH] * 4 + [ENGLISH] + [FRENCH] * 5)
    kept = select(source, model_of(Sentences.of([FRENCH] * 5)))
    assert kept.ids.tolist() == [0, 1, 2, 3, 5, 6, 7, 8, 9]


def test_reordering_finds_the_targets_order():
    (sentence,) = reorder(Sentences.of([ENGLISH]), model_of(Sentences.of([FRENCH] * 5)))
    assert sentence[:3] == FRENCH[:3]


def test_reordering_real_trees_keeps_their_arcs_and_never_lowers_their_probability(data):
    english = load_conllu(data / "ud/en_pud-ud-test.conllu.gz").take(np.arange(300))
    hindi = model_of(load_conllu(data / "ud/hi_pud-ud-test.conllu.gz").take(np.arange(300)))
    moved = reorder(english, hindi)

    def arcs(batch):
        heads = batch.forms.take(head_places(batch)).to_pylist()
        return sorted(zip(batch.forms.to_pylist(), heads, batch.labels.to_pylist(), strict=True))

    assert arcs(moved) == arcs(english)
    projective = [completable(batch.heads, batch.offsets) for batch in (english, moved)]
    assert np.array_equal(*projective)
    gains = hindi.score(moved.tags, moved.offsets) - hindi.score(english.tags, english.offsets)
    assert gains.min() > -1e-4
    assert gains.mean() > 1
