import shutil

import pytest

from tests.annotated_corpus import write_corpus
from xproj.config.loader import load_config, make_config
from xproj.config.recipes import recipes
from xproj.config.usage import training_inputs, unread_keys
from xproj.pipeline.engine.fingerprint import Fingerprints
from xproj.pipeline.inputs.gold import overlaps


def test_a_key_that_the_recipe_never_reads_names_those_that_do():
    keys = {"target": "xx", "density": {"share": 0.2}, "translate": {"pairs": 9, "by": "word"}}
    assert list(unread_keys(make_config(keys))) == [
        "recipe consensus does not read `density.share`; these do: rasooli2015",
        "recipe consensus does not read `translate.by`; these do: translate",
    ]


@pytest.mark.parametrize("name", recipes())
def test_a_recipe_reads_all_of_its_own_keys(name):
    assert not list(
        unread_keys(make_config({"target": "xx", "recipe": name} | recipes()[name].keys))
    )


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"tagger": {"train": "copy"}}, "tagger.train"),
        ({"annotated": {"xx": "copy"}}, "annotated.xx"),
        ({"treebanks": {"en": "test.conllu"}}, "treebanks.en"),
        ({"sample": {"train": "copy"}, "selection": {"add_sample": True}}, "sample.train"),
        ({"treebanks": {"xx": "test.conllu"}}, None),  # the target's treebank is never read
    ],
)
def test_a_gold_set_that_is_also_an_input_gets_a_warning(tmp_path, keys, key):
    config = write_corpus(tmp_path)
    shutil.copy(tmp_path / "test.conllu", tmp_path / "copy")
    warning = f"the test set test.conllu is also given as `{key}`, so the test scores are too high"
    assert list(overlaps(load_config(config, keys), Fingerprints().of)) == (
        [warning] if key else []
    )


def test_inputs_are_named_by_their_keys(tmp_path):
    config = load_config(
        write_corpus(tmp_path), {"sources": ["de"], "sample": {"train": "xx.conllu"}}
    )
    assert list(training_inputs(config)) == ["annotated.de", "annotated.xx", "alignment.forward"]
