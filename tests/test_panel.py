"""The default recipe's accuracy on one real language, from English and 1,997 news sentences."""

import gzip

import pytest

import xproj


@pytest.fixture(scope="module")
def maltese(spark, data, tmp_path_factory):
    folder, panel = tmp_path_factory.mktemp("panel"), data / "panel"
    trees = gzip.decompress((panel / "sources/en.conllu.gz").read_bytes()).split(b"\n\n")
    (folder / "en.conllu").write_bytes(b"\n\n".join(trees[::4]) + b"\n\n")
    pool = gzip.decompress((panel / "targets/mt-pool.conllu.gz").read_bytes()).decode().split("\n")
    (folder / "mt.txt").write_text(
        "".join(line[9:] + "\n" for line in pool if line.startswith("# text ="))
    )
    config = {
        "target": "mt",
        "bitext": [{code: panel / f"text/news.{code}.txt.gz" for code in ("en", "mt")}],
        "treebanks": {"en": folder / "en.conllu"},
        "monolingual": {"text": folder / "mt.txt"},
        "evaluate": {"test": panel / "targets/mt-dev.conllu.gz"},
    }
    return xproj.run(config, folder / "out")


def test_accuracy_on_its_own_tags_comes_first(maltese):
    metrics = maltese.metrics
    assert list(metrics)[:3] == ["las_predicted_tags", "uas_predicted_tags", "tag_accuracy"]
    assert metrics["las_predicted_tags"] > 50 and metrics["tag_accuracy"] > 76
    low, high = metrics["estimated_las"]
    assert low - 5 < metrics["las_predicted_tags"] < high + 5


def test_the_monolingual_text_is_learnt_from_and_named(maltese):
    assert "revise-monolingual" in [stage["name"] for stage in maltese.metrics["stages"]]
    assert maltese.metrics["epochs"][0]["sentences"] > len(maltese.revised) + 3000
    assert maltese.model.info["training_data"]["inputs"]["monolingual.text"] == ["mt.txt"]
    assert maltese.model.parse("Il-qattus jiekol.")[0].forms[:2] == ["Il-", "qattus"]
