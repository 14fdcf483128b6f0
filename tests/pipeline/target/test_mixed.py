"""English comes annotated and aligned, and German as raw text."""

import pytest

import xproj
from tests.annotated_corpus import gold, write_corpus

pytestmark = pytest.mark.usefixtures("spark")


@pytest.fixture
def keys(tmp_path, monkeypatch):
    write_corpus(tmp_path, 200)
    monkeypatch.chdir(tmp_path)
    text = "".join(" ".join(each.forms) + "\n" for each in gold("xx", 200))
    (tmp_path / "xx").write_text(text)
    (tmp_path / "de").write_text(text.replace("xx", "de"))
    (tmp_path / "de.conllu").write_text((tmp_path / "xx.conllu").read_text().replace("xx", "de"))
    return {
        "target": "xx",
        "recipe": "lacroix2016",
        "annotated": {"en": "en.conllu"},
        "alignment": [{"languages": ["en", "xx"], "forward": "en.links"}],
        "bitext": [{"de": "de", "xx": "xx", "tokenized": True}],
        "treebanks": {"de": "de.conllu"},
    }


def voters(result):
    rows = result.treebank.to_arrow().to_pylist()
    return {row["sentence_id"]: set(",".join(row["sources"]).split(",")) - {""} for row in rows}


def test_raw_rows_find_their_annotated_sentences_by_their_text(keys, tmp_path):
    for code in ("de", "xx"):
        lines = (tmp_path / code).read_text().splitlines(keepends=True)
        (tmp_path / code).write_text("".join(reversed(lines[1:])).replace(" xxstop", "xxstop"))
    keys["annotated"]["xx"] = "xx.conllu"
    result = xproj.run(keys, "out")
    by_id = voters(result)
    assert result.metrics["sentences"] == 200 and by_id[0] == {"en"}
    assert sum(names == {"en", "de"} for names in by_id.values()) > 100
    assert next(iter(result.treebank)) == next(iter(gold("xx", 1)))


def test_with_no_annotated_target_the_links_count_the_tokenised_text(keys):
    result = xproj.run(keys, "out")
    assert sum(names == {"en", "de"} for names in voters(result).values()) > 100
    keys["bitext"][0]["tokenized"] = False
    with pytest.raises(xproj.InputError, match="links of en count the words of xx"):
        xproj.run(keys, "out")
