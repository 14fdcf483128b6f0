import json
import random

import pytest
from udtools import udeval

from tests.toy import conllu, written
from xproj.formats.treebanks.conllu import load_conllu
from xproj.formats.treebanks.tokens import format_tokens, read_tokens
from xproj.tokeniser.batch import TokenBatch
from xproj.tokeniser.tokens import Token
from xproj.trees.morphology import Analysis
from xproj.trees.sentences import Sentence, Sentences

GOLD = conllu("1 Dogs NOUN 2 nsubj", "2 bark VERB 0 root", "3 . PUNCT 2 punct")


@pytest.fixture
def scores(xproj):
    return lambda *arguments: json.loads(xproj("eval", *arguments, "--json").out)


def random_trees(tokens, draw):
    """CoNLL-U whose heads are mostly the next word, so that two draws often agree."""
    sentences = []
    for sentence in tokens:
        forms = [word for token in sentence for word in token.words]
        heads = [min(len(forms), n + draw.choice([2, 2, 3])) for n in range(len(forms) - 1)]
        labels = [draw.choice(["obl", "obl:agent", "det"]) for _ in heads]
        tags = [draw.choice(["NOUN", "PUNCT"]) for _ in forms]
        sentences.append(Sentence(forms, tags, [*heads, 0], [*labels, "root"]))
    return format_tokens(Analysis.of(Sentences.of(sentences)), TokenBatch.of(tokens))


def recut(sentences, draw):
    """The same characters, with some tokens and sentences joined, cut or read as multiword."""
    result = [[]]
    for sentence in sentences:
        for token in sentence:
            text, chance = token.text.replace(" ", ""), draw.random()
            if chance < 0.05 and result[-1]:
                before = result[-1].pop()
                text = before.text + text
                pieces = [(text, draw.choice([(text,), before.words + token.words]))]
            elif chance < 0.1 and len(text) > 1:
                pieces = [
                    (text[0], draw.choice([(text[0],), ("de", "le")])),
                    (text[1:], (text[1:],)),
                ]
            elif chance < 0.15:
                pieces = [(text, draw.choice([(text,), (text.upper(), "le"), ("de", text)]))]
            else:
                pieces = [token[:2]]
            result[-1] += [Token(*piece) for piece in pieces]
        if draw.random() < 0.9:
            result.append([])
    return [sentence for sentence in result if sentence]


def assert_official(ours, gold, system):
    official = udeval.evaluate(*(udeval.load_conllu_file(str(path)) for path in (gold, system)))
    names = {
        "uas": "UAS",
        "las": "LAS",
        "tags": "UPOS",
        "word_f1": "Words",
        "sentence_f1": "Sentences",
    }
    assert {key: ours[key] for key in names} == pytest.approx(
        {key: 100 * official[name].f1 for key, name in names.items()}
    )
    assert 0 < ours["las"] < ours["uas"] < 100


def test_punctuation_is_left_out_unless_asked_for(xproj, scores, tmp_path):
    gold = written(tmp_path / "gold", GOLD)
    system = written(tmp_path / "system", GOLD.replace("2\tpunct", "1\tp").replace("nsubj", "obj"))
    assert xproj("eval", gold, system).out.split()[:4] == ["UAS", "100.00", "LAS", "50.00"]
    assert scores(gold, system, "--punctuation")["uas"] == pytest.approx(200 / 3)


@pytest.mark.parametrize("seed", range(4))
def test_agreement_with_the_official_scorer(scores, toy_treebank, tmp_path, seed):
    draw, tokens = random.Random(seed), list(read_tokens(toy_treebank))
    gold = written(tmp_path / "gold", random_trees(recut(tokens, draw) if seed else tokens, draw))
    system = written(
        tmp_path / "system", random_trees(recut(tokens, draw) if seed else tokens, draw)
    )
    assert_official(scores(gold, system, "--punctuation"), gold, system)


@pytest.mark.parametrize("same_tokens", [True, False])
def test_agreement_on_a_real_treebank(data, scores, tmp_path, same_tokens):
    source = data / "ud" / "fr_pud-ud-test.conllu.gz"
    draw, tokens = random.Random(1), list(read_tokens(source))[:300]
    trees = load_conllu(source).take(list(range(300)))
    gold = written(tmp_path / "gold", format_tokens(Analysis.of(trees), TokenBatch.of(tokens)))
    system = written(
        tmp_path / "system", random_trees(tokens if same_tokens else recut(tokens, draw), draw)
    )
    assert_official(scores(gold, system, "--punctuation"), gold, system)


@pytest.mark.parametrize(
    ("gold", "system", "message"),
    [
        (GOLD * 2, GOLD + GOLD.replace("bark", "bite"), "line 6: the text reads 'ite.' where"),
        (GOLD * 3, GOLD * 2, "(2 sentences against 3)"),
        (GOLD, "", "no sentences"),
        (conllu("1 a X _ _"), conllu("1 a X 0 root"), "no word to score has a head"),
    ],
)
def test_files_that_cannot_be_compared(refused, tmp_path, gold, system, message):
    assert message in refused(
        "eval", written(tmp_path / "g", gold), written(tmp_path / "s", system)
    )
