import pyarrow as pa
import pytest

from xproj.delexicalised.noun_phrases import NounPhrases
from xproj.delexicalised.rewriting import rewrite
from xproj.delexicalised.typology import Remove, Switch, rewrite_rules
from xproj.trees.sentences import Sentence, Sentences

UD = """sleep VERB 0 root _
in ADP 6 case _
these DET 6 det PronType=Dem
very ADV 5 advmod _
old ADJ 6 amod _
houses NOUN 1 obl _
of ADP 9 case _
the DET 9 det Definite=Def|PronType=Art
town NOUN 6 nmod:poss _
. PUNCT 1 punct _"""
UDT = """sleep VERB 0 ROOT _
in ADP 1 adpmod _
two NUM 4 num _
houses NOUN 2 adpobj _"""


def phrases(text, times=1):
    forms, tags, heads, labels, features = zip(*map(str.split, text.split("\n")), strict=True)
    sentence = Sentence(forms, tags, [int(head) for head in heads], labels)
    return NounPhrases(Sentences.of([sentence] * times), pa.array(features * times))


def arcs(sentence):
    heads = [(["ROOT", *sentence.forms])[head] for head in sentence.heads]
    return set(zip(sentence.forms, sentence.tags, heads, sentence.labels, strict=True))


@pytest.mark.parametrize(
    ("text", "rules", "expected"),
    [
        (UD, [Remove("37A")], "sleep in these very old houses of town ."),
        (UD, [Remove("38A")], "sleep in these very old houses of the town ."),
        (UD, [Switch("87A", 0, False)], "sleep in these houses very old of the town ."),
        (UD, [Switch("86A", 1, True)], "sleep in of the town these very old houses ."),
        (UD, [Switch("85A", 0, False)], "sleep these very old houses the town of in ."),
        (
            UD,
            [Switch("88A", 0, False), Switch("87A", 0, False), Remove("37A")],
            "sleep in houses very old these of town .",
        ),
        (UDT, [Switch("85A", 0, False), Switch("89A", 0, False)], "sleep houses two in"),
    ],
)
def test_rules_move_whole_subtrees_and_keep_every_arc(text, rules, expected):
    source = phrases(text, times=2)
    first, second = rewrite(source, rules, seed=1)[0]
    assert " ".join(first.forms) == expected
    assert first == second
    assert arcs(first) <= arcs(next(iter(source.sentences)))


def test_switching_stops_at_the_goal():
    rewritten, account = rewrite(phrases(UD, times=40), [Switch("87A", 0.25, False)], seed=1)
    assert sum(s.forms.index("old") < s.forms.index("houses") for s in rewritten) == 10
    assert account == ["87A adjectives: 100% before the noun, now 25%"]


@pytest.mark.parametrize("rule", [Switch("87A", 0.96, False), Switch("87A", 0.75, True)])
def test_a_share_within_the_margin_or_past_its_goal_is_left_alone(rule):
    source = phrases(UD, times=100)
    assert list(rewrite(source, [rule], seed=1)[0]) == list(source.sentences)


def test_the_dependants_of_a_removed_article_go_to_its_head():
    text = "just ADV 2 advmod _\na DET 3 det Definite=Ind\ndog NOUN 0 root _"
    (sentence,) = rewrite(phrases(text), [Remove("38A")], seed=1)[0]
    assert (sentence.forms, sentence.heads) == (["just", "dog"], [2, 0])


def test_a_rule_that_finds_no_words_says_so():
    assert rewrite(phrases(UDT), [Remove("37A")], 1)[1] == [
        "37A definite articles: the treebank marks none"
    ]


@pytest.mark.parametrize(
    ("source", "target", "rule"),
    [
        ("after", "both", (0.5, True)),
        ("after", "before", (0.5, True)),
        ("before", "both", (0.5, False)),
        ("before", "after", (0.5, False)),
        ("both", "before", (0.75, True)),
        ("both", "after", (0.25, False)),
        ("both", "both", None),
        ("after", "after", None),
        ("before", "other", None),
    ],
)
def test_the_rule_table(source, target, rule):
    expected = [Switch("87A", *rule)] if rule else []
    assert rewrite_rules({"87A": source}, {"87A": target}) == expected


def test_a_missing_value_means_no_rule_but_articles_go_whatever_the_source():
    assert rewrite_rules({"87A": "before"}, {"85A": "after", "38A": "none"}) == [Remove("38A")]
