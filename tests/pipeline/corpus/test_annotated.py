"""Faults of annotated input that end a run before Spark is asked for anything."""

import re

import pytest

from tests.annotated_corpus import edit, write_corpus
from tests.runs import parallel_of
from xproj.cli import main
from xproj.config.loader import load_config
from xproj.spark.workers import SparkWorkers


def links(change):
    def one(match):
        return "{}-{}".format(*change(int(match[1]), int(match[2])))

    return lambda text: re.sub(r"(\d+)-(\d+)", one, text)


def column(place, value):
    return lambda text: re.sub(rf"(?m)^((?:[^\t\n]*\t){{{place}}})[^\t]*", rf"\g<1>{value}", text)


@pytest.fixture
def error_of(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(
        SparkWorkers, "backend", property(lambda _: pytest.fail("Spark was started"))
    )

    def run(config, out=tmp_path / "out"):
        with pytest.raises(SystemExit) as stop:
            main(["run", str(config), "--out", str(out)])
        assert stop.value.code == 2
        return capsys.readouterr().err.splitlines()[-1]

    return run


@pytest.mark.parametrize(
    ("file", "change", "message"),
    [
        ("en.conllu", lambda t: t[: t.index("# sent_id = 40")], "en.conllu: .* 39 .* but 40 in"),
        ("en.links", lambda t: t.partition("\n")[2], "en.links: .* 39 .* has 40"),
        ("en.links", lambda t: t + "0-0\n", "en.links: .* 41 .* has 40"),
        ("en.links", links(lambda i, j: (i + 1, j + 1)), "in 40 of 40 .* are 1-based;"),
        ("en.links", links(lambda i, j: (j, i)), "Likely cause: the sides are swapped"),
        ("en.links", links(lambda i, j: (2 * i, j)), "another tokenisation"),
        ("en.conllu", column(6, "_"), "en is a source but has no trees"),
        ("en.conllu", column(3, "NN"), r"en.conllu: most tags are not universal ones \(NN"),
        ("xx.conllu", column(3, "_"), "xx.conllu: most words have no tag"),
        ("xx.conllu", lambda t: "", "xx.conllu: the file has no sentences"),
        ("de.conllu", lambda t: t.replace("\n2\t", "\no2\t", 1), "de.conllu, line 3: 'o2'"),
        ("test.conllu", lambda t: t.replace("\t", " "), "test.conllu, line 2: .* spaces"),
        ("test.conllu", column(6, "_"), "the test set has no trees"),
        ("test.conllu", lambda t: t.replace("PUNCT", "."), "test.conllu: the file has UDT's"),
        ("config.toml", lambda t: t.replace("de.conllu", "en.conllu"), "same file is given twice"),
        ("config.toml", lambda t: t.replace('"de", "xx"', '"de", "en"'), "no .* link de and xx"),
        ("config.toml", lambda t: t + 'sources = ["fr"]', "has no file for fr"),
    ],
)
def test_a_fault_is_an_error_at_the_start(tmp_path, error_of, file, change, message):
    config = write_corpus(tmp_path / "in")
    edit(tmp_path / "in" / file, change)
    assert re.search(message, error_of(config))


def test_no_java(tmp_path, error_of, monkeypatch):
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    assert "apt-get install" in error_of(write_corpus(tmp_path / "in"))


def test_unwritable_output(tmp_path, error_of):
    config = write_corpus(tmp_path / "in")
    assert "config.toml/out" in error_of(config, config / "out")


def test_a_source_in_the_other_tag_set_is_mapped_with_a_warning(tmp_path):
    config = write_corpus(tmp_path / "in")
    edit(tmp_path / "in/en.conllu", lambda text: text.replace("PUNCT", "."))
    parallel, store = parallel_of(load_config(config), tmp_path / "out")
    assert parallel.tag_set == "ud"
    assert store.warnings[0].startswith("en has UDT's 12 tags and xx has UD's")


def test_tables_serve_whichever_language_is_the_target(tmp_path):
    config = write_corpus(tmp_path / "in", sources=["en"])
    corpora = []
    for target in ("xx", "en"):
        corpora.append(parallel_of(load_config(config, {"target": target}), tmp_path / "out")[0])
    assert corpora[0].links["en"] == corpora[1].links["xx"]._replace(flipped=False)
    assert corpora[1].links["xx"].flipped
