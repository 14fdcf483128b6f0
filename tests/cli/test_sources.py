import json

from tests.toy import french_treebank, written


def test_the_nearest_treebank_comes_first(xproj, data):
    files = [data / f"ud/{code}_pud-ud-test.conllu.gz" for code in ("es", "tr", "it", "en")]
    ranking = json.loads(xproj("sources", *files, "--json").out)
    assert [row["source"] for row in ranking] == [str(files[place]) for place in (2, 3, 1)]
    lines = xproj("sources", *files).out.splitlines()
    first = ranking[0]
    assert lines[1].split() == [f"{first['klcpos3']:.3f}", f"{first['weight']:.3f}", str(files[2])]


def test_text_that_cannot_be_compared_is_refused(refused, toy_treebank, tmp_path):
    udt = written(tmp_path / "udt.conll", french_treebank().replace("PUNCT", "."))
    untagged = written(tmp_path / "untagged.conllu", "1\tmot" + "\t_" * 8 + "\n\n")
    assert "in one scheme" in refused("sources", toy_treebank, udt)
    assert "most words have no tag" in refused("sources", untagged, toy_treebank)
    assert "no sentences" in refused("sources", toy_treebank, written(tmp_path / "empty", ""))
