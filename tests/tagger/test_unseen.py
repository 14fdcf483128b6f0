from dataclasses import replace

import numpy as np
import pyarrow as pa
import pytest

from tests.accuracy.invented import TARGET, Languages
from xproj import Sentence
from xproj.tagger.crf.training import train_crf
from xproj.tagger.unseen.loans import loan_tags
from xproj.tagger.unseen.neighbours import spelt_alike
from xproj.tagger.unseen.self_training import self_trained
from xproj.tagger.unseen.tag_counts import TagCounts
from xproj.trees.sentences import Sentences
from xproj.trees.tags import UD_TAGS


def counted(text):
    forms, tags = zip(*(pair.split("/") for pair in text.split()), strict=True)
    return TagCounts.of_tagged(Sentences.of([Sentence(forms, tags)]), UD_TAGS)


@pytest.fixture(scope="module")
def learnt():
    languages = Languages(seed=1)
    corpus, text = (Sentences.of(languages.treebank(TARGET, size)) for size in (1000, 400))
    evidence = np.array(corpus.tags.to_pylist())[:, None] == np.array(UD_TAGS)
    return train_crf(corpus, evidence + 1e-3, UD_TAGS, (None, None)), corpus, text


def test_words_are_counted_without_case_or_signs():
    words, counts = counted("Run/VERB ./PUNCT a/DET run/NOUN run/VERB")
    assert words.to_pylist() == ["run", "a"]
    assert counts[0, UD_TAGS.index("VERB")] == counts[0].sum() - 1 == 2


def test_a_short_word_is_a_loan_from_the_source_that_lends_long_ones():
    lender, other = counted("entonces/ADV escuela/NOUN y/CCONJ"), counted("toujours/ADV y/PRON")
    votes = loan_tags(pa.array(["entonces", "escuela", "y", "tlacatl"]), [other, lender])
    assert [UD_TAGS[tag] for tag in votes[:3].argmax(axis=1)] == ["ADV", "NOUN", "CCONJ"]
    assert votes[2, UD_TAGS.index("PRON")] < 0.01
    assert votes[3].sum() == 0


def test_a_near_form_has_more_say_than_a_far_one():
    known = counted("kalitik/ADP nemik/VERB")
    near, far = spelt_alike(pa.array(["kálitek", "zzzzzzz"]), known)
    assert UD_TAGS[near.argmax()] == "ADP"
    assert near.sum() > 100 * far.sum()


def test_a_dialects_function_words_are_found_by_their_use(learnt):
    tagger, corpus, text = learnt
    gold = np.array(text.tags.to_pylist())
    changed = np.isin(gold, ["ADP", "PRON"])
    forms = np.array(text.forms.to_pylist(), object)
    forms[changed] = [f"{form[::-1]}kama" for form in forms[changed]]
    text = replace(text, forms=pa.array(forms, pa.string())).without_tags()
    before, after = (
        np.array(each.tag(text).tags.to_pylist()) == gold
        for each in (tagger, self_trained(tagger, corpus, text, text.forms, []))
    )
    assert after[changed].mean() > before[changed].mean() + 0.2
    assert after[~changed].mean() > before[~changed].mean() - 0.01


@pytest.mark.parametrize("rows", [[], [[]], [["."]], [[], ["Zz" * 400], ["7"], []]])
def test_a_text_with_hardly_a_word_leaves_the_tagger_sound(learnt, rows):
    tagger, corpus, test = learnt
    text = Sentences.of([Sentence(row) for row in rows])
    after = self_trained(tagger, corpus, text, text.forms, [counted("./PUNCT")])
    assert (after.tag(test).tag_codes == tagger.tag(test).tag_codes).mean() > 0.98
