import itertools
import pickle

import conllu
import numpy as np
import pytest

import xproj
from tests.toy import written
from xproj import Sentence
from xproj.commands.parse import parse_file
from xproj.morphology.edits import edits_between


def clause(noun, verb, plural):
    """A language with the plural in -ak, and the past in both ge- and -t."""
    number = f"Number={'Plur' if plural else 'Sing'}"
    return Sentence(
        [noun.capitalize() + "ak" * plural, f"ge{verb}t", "Ana", "."],
        ["NOUN", "VERB", "PROPN", "PUNCT"],
        [2, 0, 2, 2],
        ["nsubj", "root", "obj", "punct"],
        lemmas=[noun, f"{verb}en", "Ana", "."],
        features=[number, f"{number}|Tense=Past", None, None],
    )


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    stems = ["".join(each) for each in itertools.product("bdlm", "éio", "nrs")]
    trees = [clause(s, s[::-1] + "l", n % 2) for n, s in enumerate(stems)]
    path = tmp_path_factory.mktemp("morphology") / "model"
    xproj.train(trees).save(path)
    return xproj.load_model(path)


def test_edits_surround_the_longest_common_part():
    assert edits_between("gesagt", "sagen") == (("ge", ""), ("t", "en"))
    assert edits_between("went", "go") is None


@pytest.mark.parametrize("plural", [0, 1])
def test_unseen_words_get_lemmas_and_features_that_agree(model, plural):
    right = clause("žumun", "puvul", plural)
    (parsed,) = model.parse(" ".join(right.forms))
    assert (parsed.lemmas, parsed.features) == (right.lemmas, right.features)


def test_what_the_input_has_is_kept(model, tmp_path):
    rows = ["1\tBénak\town\t_\tX1\tCase=Nom", "2\tgenébl\tmine\t_\t_\t_", "3\tBisak\t_\tNOUN\t_\t_"]
    file = written(tmp_path / "in.conllu", "".join(f"{row}\t_\t_\t_\tA=b\n" for row in rows))
    (words,) = conllu.parse("".join(parse_file(model, file)))
    assert [word["lemma"] for word in words] == ["own", "mine", "bis"]
    assert [word["feats"] for word in words] == [{"Case": "Nom"}, None, {"Number": "Plur"}]
    assert (words[0]["xpos"], words[0]["misc"]) == ("X1", {"A": "b"})
    (again,) = model.parse_tokens([words])
    assert again.to_token_list().filter(lemma="own")[0]["feats"] == {"Case": "Nom"}


def test_a_treebank_without_them_gives_none():
    model = xproj.train([Sentence(*clause("bin", "nibl", 0))])
    (parsed,) = model.parse("Bin")
    assert (parsed.lemmas, parsed.features, model.analyser.predicts) == (None, None, [])


def test_a_sentence_is_still_a_tuple_of_four():
    sentence = clause("bin", "nibl", 0)
    forms, tags, heads, labels = sentence
    assert sentence == Sentence(forms, tags, heads, labels) == (forms, tags, heads, labels)
    for copy in (pickle.loads(pickle.dumps(sentence)), sentence._replace(heads=None)):
        assert copy.lemmas == sentence.lemmas
    with pytest.raises(xproj.InputError, match="4 forms but 1 lemmas"):
        xproj.train([sentence._replace(lemmas=["bin"])])


def test_hungarian(data):
    model = xproj.train(data / "panel/targets/hu-pool.conllu.gz", epochs=1, beam=1)
    gold = list(xproj.read_treebank(data / "panel/targets/hu-dev.conllu.gz"))
    parsed = model.parse_tokens([each.forms for each in gold], confidence=True)

    def column(sentences, name):
        return np.array([v for s in sentences for v in getattr(s, name) or [None] * len(s.forms)])

    # UDPipe 1 has 87.7 and 89.7.
    assert (column(gold, "lemmas") == column(parsed, "lemmas")).mean() > 0.93
    assert (column(gold, "features") == column(parsed, "features")).mean() > 0.897
    right = np.all([column(gold, n) == column(parsed, n) for n in ("heads", "labels")], axis=0)
    quarters = np.array_split(right[np.argsort(column(parsed, "confidences"))], 4)
    shares = [each.mean() for each in quarters]
    assert shares == sorted(shares) and shares[0] < 0.4 and shares[3] > 0.85
