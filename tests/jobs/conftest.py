"""What the tests of clusters share: two small configs, and local mode's results for each."""

from pathlib import Path
from typing import NamedTuple

import pytest

import xproj
from scripts.pack_environment import pack
from tests.annotated_corpus import contents
from tests.testaments import DEMO, write_job
from xproj.formats.storage.files import expand, open_binary
from xproj.formats.storage.folders import copy_file


class LocalRun(NamedTuple):
    given: Path
    out: Path
    results: tuple[str, ...]  # patterns

    def config_in(self, folder):
        for name in contents(self.given):
            copy_file(self.given / name, f"{folder}/{name}")
        return f"{folder}/config.toml"

    def assert_same(self, out):
        for pattern in self.results:
            found = {}
            for file in expand(f"{out}/{pattern}"):
                with open_binary(file) as stream:
                    found[file.removeprefix(f"{out}/")] = stream.read()
            assert found == contents(self.out, pattern)


@pytest.fixture(scope="session")
def demo(spark, tmp_path_factory):
    xproj.run(DEMO / "config.toml", out := tmp_path_factory.mktemp("demo"))
    tables = (f"{name}/*.parquet" for name in ("treebank", "revised", "dropped", "parsed/*"))
    return LocalRun(Path(DEMO), out, ("parser.model", *tables))


@pytest.fixture(scope="session")
def job(spark, tmp_path_factory):
    write_job(given := tmp_path_factory.mktemp("given"), 2)
    out = tmp_path_factory.mktemp("job")
    assert len(xproj.run(given / "config.toml", out)) == 2
    results = "parsed/*/*.parquet", "languages/*/*/*.parquet", "languages/*/parser.model"
    return LocalRun(given, out, results)


@pytest.fixture(scope="session")
def archive(tmp_path_factory):
    """As `make archive EXTRAS=hdfs` packs it, but not compressed."""
    pack(path := tmp_path_factory.mktemp("archive") / "environment.tar", ["hdfs"])
    yield path
    path.unlink()
