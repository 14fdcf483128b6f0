from dataclasses import replace

import numpy as np
import pytest

from tests.annotated_corpus import gold
from xproj.adaptation.conflicts import Conflict, conflicts_of
from xproj.adaptation.corrections import corrected
from xproj.adaptation.cross_validation import cross_validated, jackknifed
from xproj.adaptation.parser import tuned_on_trees
from xproj.adaptation.tagger import constrained_evidence, generalised, tuned_on_sample
from xproj.parser.averaging import averaged_parser
from xproj.parser.settings import ParserSettings
from xproj.parser.training import train_parser
from xproj.tagger.crf.tagger import CrfTagger
from xproj.tagger.crf.training import train_crf
from xproj.tagger.listed import TagList
from xproj.trees.corpus import in_memory
from xproj.trees.sentences import Sentence, Sentences
from xproj.trees.tags import UD_TAGS

TEXT = gold("xx", 60)
EVIDENCE = (np.array(TEXT.tags.to_pylist())[:, None] == np.array(UD_TAGS)) + 0.2


def parser_of(trees):
    return train_parser(in_memory(trees), ParserSettings(epochs=2), quiet=True)


@pytest.fixture(scope="module")
def tagger():
    lettered = [s._replace(forms=[spelt(form) for form in s.forms]) for s in TEXT]
    return train_crf(Sentences.of(lettered), EVIDENCE, UD_TAGS, (None, None))


def spelt(form):
    return form.translate(str.maketrans("0123456789", "abcdefghij"))


def test_a_list_matches_any_case_and_either_apostrophe():
    listed = TagList.of([("L'", "DET"), ("l’", "PRON"), ("va", "VERB")])
    words = Sentences.of([Sentence(["l’", "L'", "VA", "x"], ["PRON", "X", "NOUN", "X"])])
    assert listed.imposed(words).tags.to_pylist() == ["PRON", "DET", "VERB", "X"]


def test_listed_words_bind_the_tagger_and_carry_over_to_words_like_them(tagger):
    text = Sentences.of([Sentence([spelt(form) for form in s.forms]) for s in TEXT])
    listed = TagList.of((spelt(f"xxsize{n}"), "ADV") for n in range(20))
    evidence = constrained_evidence(EVIDENCE, text, listed, UD_TAGS)
    bound = generalised(train_crf(text, evidence, UD_TAGS, (None, None)), text, listed)
    bound = CrfTagger.from_stored(bound.to_stored())
    new = Sentences.of([Sentence(["xxverba", "xxsubjecta", "xxsizezz", "xxobjecta", "xxstopa"])])
    assert [each.tag(new).tags[2].as_py() for each in (tagger, bound)] == ["ADJ", "ADV"]
    assert bound.tag(Sentences.of([Sentence(["XXSIZEB"])])).tags.to_pylist() == ["ADV"]


def test_a_sample_overrules_unicode(tagger):
    sample = Sentences.of([Sentence(["xxverba", "1999."], [None, "ADJ"])] * 3)
    new = Sentences.of([Sentence(["xxverba", "2001.", "7"])])
    assert tagger.tag(new).tags.to_pylist()[1:] == ["NUM", "NUM"]
    assert tuned_on_sample(tagger, sample, 0.7).tag(new).tags.to_pylist()[1:] == ["ADJ", "NUM"]


def test_a_refuted_word_loses_its_arc_and_those_of_its_dependents():
    listed = TagList.of([("xxsubject1", "PRON")])
    (tree,) = trees = corrected(gold("xx", 1), listed, None, None)
    assert (tree.tags[1], tree.heads) == ("PRON", [0, None, None, 1, 1])
    assert trees.weights[0] < 1
    conflicts = conflicts_of(TagList.of([*listed.pairs(), ("zz", "X")]), gold("xx", 3), None)
    assert conflicts.with_corpus == [Conflict("xxsubject0", ["PRON"], "NOUN", 3, 3)]
    assert (conflicts.some_absent, conflicts.coverage) == (["zz"], 0.2)


def test_a_few_trees_change_heads_and_labels():
    other = [s._replace(heads=[0, 1, 4, 1, 1], labels=["root", *"abcd"]) for s in TEXT]
    tuned = tuned_on_trees(parser_of(TEXT), Sentences.of(other[:5]), inertia=2)
    assert list(tuned.parse(TEXT.between(50, 60))) == other[50:]


def test_cross_validation_scores_only_what_was_held_out():
    """Each sentence has labels of its own, so no other can teach them."""
    own = [s._replace(labels=[f"l{n}"] * 5) for n, s in enumerate(TEXT.between(0, 10))]
    sample = replace(Sentences.of(own), ids=np.arange(10))
    validation, _ = cross_validated(sample, parser_of(TEXT), None, None)
    assert (validation.after.uas, validation.after.las, validation.after.tags) == (100, 0, None)
    assert (validation.folds, validation.words) == (5, 50)


def test_jackknifed_tags_keep_their_sentences(tagger):
    sample = Sentences.of([Sentence(["w"] * n, ["X"] * n) for n in range(1, 13)])
    seen = []
    noisy = jackknifed(sample, lambda rest, _: seen.append(len(rest)) or tagger)
    assert list(noisy) == list(tagger.tag(sample)) and seen == [9, 9, 10, 10, 10]


def test_the_mean_of_two_parsers_scores_the_mean_whatever_their_sizes():
    small, large = parser_of(TEXT), parser_of(gold("xx", 400))
    assert len(small.moves.weights) < len(large.moves.weights)
    one, other, mean = (
        parser.k_best(TEXT, 1, constrained=True).scores
        for parser in (small, large, averaged_parser([small, large]))
    )
    np.testing.assert_allclose(mean, (one + other) / 2, rtol=0.02)
