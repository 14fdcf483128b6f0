"""The default recipe's use of link probabilities, source weights and clitics."""

from dataclasses import replace

import numpy as np
import pytest

from xproj.projection.clitics import Clitic, find_clitics, with_clitics_split
from xproj.projection.settings import FilterSettings
from xproj.projection.source_weights import FOR_ARCS, SourceWeights
from xproj.projection.sources import Source
from xproj.projection.tag_evidence import SourceTags, tag_evidence
from xproj.projection.weighted_vote import project_weighted
from xproj.trees.links import Links
from xproj.trees.sentences import Sentence, Sentences
from xproj.trees.splitting import split_at_stops

TAGS = ["NOUN", "VERB", "NOUN"]
CLAUSE = Sentence(list("abc"), TAGS, [2, 0, 2], ["nsubj", "root", "obj"])
STRAIGHT = [(0, 0), (1, 1), (2, 2)]


def source(tree, links, probabilities=None, copies=1):
    given = Links.of([links] * copies)
    if probabilities:
        given = replace(given, probabilities=np.array(probabilities * copies, np.float32))
    return Source(Sentences.of([tree] * copies), given)


def voted(tags, emphasis=None, copies=1, **sources):
    target = Sentences.of([Sentence(["x"] * len(tags), tags)] * copies)
    fit = SourceWeights.of([(target, sources)], "ud")
    return project_weighted(target, sources, fit=fit, emphasis=emphasis, filters=FilterSettings(0))


def test_one_sure_source_outweighs_two_doubtful_ones():
    other = CLAUSE._replace(labels=["obj", "root", "nsubj"])
    doubtful = source(other, STRAIGHT, [0.4, 0.9, 0.4])
    projected = voted(TAGS, a=source(CLAUSE, STRAIGHT, [0.9] * 3), b=doubtful, c=doubtful)
    assert next(iter(projected.sentences)).labels == CLAUSE.labels
    assert projected.votes.tolist() == [3, 3, 3]


def test_an_arcs_weight_follows_its_links():
    projected = voted(TAGS, a=source(CLAUSE, STRAIGHT, [0.3, 0.5, 0.06]))
    assert projected.sentences.heads.tolist() == [2, 0, -1]
    assert projected.sentences.weights[:2] == pytest.approx([0.3 * 0.5 / 0.3, 1])


def test_a_word_with_several_links_takes_the_arc_that_leaves_them():
    phrase = Sentence(
        ["sat", "in", "boats"], ["VERB", "ADP", "NOUN"], [0, 3, 1], ["root", "case", "obl:in"]
    )
    (tree,) = voted(["NOUN", "VERB"], a=source(phrase, [(0, 1), (1, 0), (2, 0)])).sentences
    assert (tree.heads, tree.labels) == ([2, 0], ["obl", "root"])


def test_no_word_hangs_from_one_whose_tag_never_has_such_dependents():
    projected = voted(
        ["NOUN", "VERB", "ADP"],
        copies=50,
        a=source(
            CLAUSE._replace(tags=["NOUN", "VERB", "ADP"], labels=["nsubj", "root", "case"]),
            STRAIGHT,
            copies=50,
        ),
        b=source(CLAUSE, [(0, 0), (1, 2)], copies=50),
    )
    assert projected.sentences.heads[:3].tolist() == [2, 0, 2]


def test_a_source_with_the_targets_word_order_has_more_say():
    mirrored = source(CLAUSE, [(0, 2), (1, 1), (2, 0)], copies=20)
    sources = {"far": mirrored, "further": mirrored, "near": source(CLAUSE, STRAIGHT, copies=20)}
    first_labels = [
        voted(TAGS, each, 20, **sources).sentences.labels[0].as_py() for each in (None, FOR_ARCS)
    ]
    assert first_labels == ["obj", "nsubj"]


def test_a_forms_other_uses_decide_where_a_word_has_a_wrong_link_or_none():
    forms, tags = (
        np.array([0] * 6 + [1] * 6),
        np.array([0, 0, 0, 0, 1, 0, 1, 1, 1, 1, 1, 1], np.uint8),
    )
    confidences = np.array([1] * 5 + [0] + [1] * 6, np.float32)
    by_source = {"a": SourceTags(tags, confidences, np.ones(12, np.float32))}
    assert (
        tag_evidence(forms, by_source, {"a": 1}, ["NOUN", "ADP"], {}).argmax(axis=1).tolist()
        == forms.tolist()
    )


def test_an_ending_that_stands_for_an_unlinked_word_is_a_clitic():
    nouns = [f"{a}{b}lu" for a in "bcdfg" for b in "aeiou"]
    target = Sentences.of(
        [Sentence([noun + ending]) for ending in ("", "nya", "an") for noun in nouns]
    )
    bare, owned = (
        Sentence(["it"], ["NOUN"], [0], ["root"]),
        Sentence(["his", "it"], ["PRON", "NOUN"], [2, 0], ["nmod", "root"]),
    )
    trees = [each for each in (bare, owned, bare) for _ in nouns]
    english = Source(Sentences.of(trees), Links.of([[(len(tree.forms) - 1, 0)] for tree in trees]))
    assert find_clitics([(target, {"en": english})], {"en": 1}) == [Clitic("nya", "PRON", "nmod")]


@pytest.mark.parametrize(
    ("host", "joined", "ending", "alone"),
    [("buku", "Bukunya", "nya", "nya"), ("மகள்", "மகளும்", "ும்", "உம்")],
)
def test_a_clitic_is_split_off_and_hangs_from_its_host(host, joined, ending, alone):
    text = Sentences.of(
        [Sentence([host]), Sentence([joined, "is", "new"], TAGS, [2, 0, 2], CLAUSE.labels)]
    )
    split, origins = with_clitics_split(text, [Clitic(ending, "PRON", "nmod")])
    (tree,) = split
    assert ([form.lower() for form in tree.forms], tree.heads) == (
        [host, alone, "is", "new"],
        [3, 1, 0, 3],
    )
    assert (tree.tags[1], tree.labels[1], origins.tolist()) == ("PRON", "nmod", [1, -1, 2, 3])


def test_a_verse_is_cut_into_its_sentences():
    verse = Sentence(
        ["Go", "!", "”", "He", "went", "ca", ".", "two", "."],
        None,
        [0, 1, 1, 5, 1, 8, 6, 5, 5],
        list("abcdefghi"),
    )
    sentences, rows = split_at_stops(Sentences.of([verse, CLAUSE], [7, 9]), ".!")
    assert [each.heads for each in sentences] == [[0, 1, 1], [2, None, 5, 3, 2, 2], [2, 0, 2]]
    assert (sentences.ids.tolist(), rows.tolist(), sentences.labels[4].as_py()) == (
        [7, 7, 9],
        [0, 0, 1],
        None,
    )


def test_copies_of_one_source_do_not_outvote_the_rest():
    def speaking(words, labels):
        return source(CLAUSE._replace(forms=words.split(), labels=labels), STRAIGHT, copies=20)

    copy = speaking("wolves chase sheep", ["obj", "root", "nsubj"])
    others = {"fr": speaking("loups chassent moutons", CLAUSE.labels)}
    others["fi"] = speaking("sudet jahtaavat lampaita", CLAUSE.labels)
    projected = voted(TAGS, FOR_ARCS, 20, a=copy, b=copy, c=copy, **others)
    assert next(iter(projected.sentences)).labels == CLAUSE.labels
