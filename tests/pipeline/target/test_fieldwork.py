"""A run from a linguist's own files."""

import pytest

from tests.formats.fieldwork import STORY, WRITERS, toolbox
from tests.runs import parallel_of, run_in_process
from tests.testaments import QUICK, TREEBANK
from tests.toy import written
from xproj import InputError, load_model
from xproj.config.loader import make_config
from xproj.formats.contracts.alignments import links_of
from xproj.pipeline.inputs.annotation import annotation_of
from xproj.pipeline.inputs.monolingual import monolingual_sample


def config(folder, content, source="en", glosses=True, **keys):
    written(folder / "tale", content)
    given = {"target": "xx", "treebanks": {source: TREEBANK}}
    bitext = {source: "tale", "xx": "tale", "glosses": glosses}
    return make_config(given | {"bitext": [bitext]} | QUICK | keys, folder)


@pytest.mark.parametrize("name", WRITERS)
def test_categories_are_listed_and_the_text_is_monolingual_text_too(tmp_path, name):
    own = {"categories": {"neg": "ADV"}}
    listed = annotation_of(config(tmp_path, WRITERS[name](STORY), wordlist=own)).listed
    tags = {"kélaŋ": "NOUN", "nitomá": "VERB", "sú": "NOUN", "ba": "ADV", "lu": "VERB"}
    assert listed.entries == {word: [tag] for word, tag in tags.items()}
    assert not annotation_of(config(tmp_path, WRITERS[name](STORY), glosses=False))
    assert monolingual_sample([tmp_path / "tale"], "xx", 99) == ["kélaŋ nitomá sú.", "ba lu."]


def test_a_category_needs_a_tag_of_ud(tmp_path):
    with pytest.raises(InputError, match="`thing`, given for `n`, is not one of UD's tags"):
        config(tmp_path, "", wordlist={"categories": {"n": "thing"}})


@pytest.mark.slow
@pytest.mark.parametrize("source", ["en", "zu"])  # which come before and after the target
def test_glosses_give_links(tmp_path, source):
    content = toolbox(STORY).replace("The\ngoats eat grass", "Grass the goats eat")
    parallel, _ = parallel_of(config(tmp_path, content, source), tmp_path / "out")
    table, flipped = parallel.links[source]
    for direction in links_of(table.read(), flipped):
        assert {(2, 0), (3, 1), (0, 2)} <= set(next(iter(direction)))


@pytest.mark.slow
def test_a_dictionarys_stems_reach_the_forms_of_the_text(tmp_path):
    written(tmp_path / "words", "\\lx toma\n\\ps v\n\\lx bisa\n\\ps v\n\\lx kela\n\\ps n\n")
    content = (
        "\\tx kela nitomat.\n\\ft The goat eats.\n\n\\tx kela nibisat.\n\\ft The goat sleeps.\n"
    )
    run_in_process(config(tmp_path, content * 5, wordlist={"file": "words"}), tmp_path / "out")
    listed = load_model(tmp_path / "out/parser.model").tagger.listed.entries
    assert listed["nitomat"] == listed["nibisat"] == ["VERB"]
