import os
from pathlib import Path

import pytest
from hypothesis import settings

from xproj.base.errors import InputError

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

DATA = Path(os.environ.get("XPROJ_DATA", Path(__file__).parents[2] / "shared" / "data"))


@pytest.hookimpl(tryfirst=True)  # before `-m` chooses
def pytest_collection_modifyitems(items):
    for item in items:
        if {"data", "encoder"} & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)


class Corpora:
    def __truediv__(self, name):
        if not (DATA / (folder := name.partition("/")[0])).is_dir():
            pytest.skip(f"no {folder} in {DATA}; CONTRIBUTING.md says how to set XPROJ_DATA")
        return DATA / name


@pytest.fixture(scope="session")
def data():
    """The folder of real corpora, which are other people's and not in the repository."""
    return Corpora()


@pytest.fixture(scope="session")
def spark():
    """The context that every run in this process then uses."""
    from xproj.spark.session import spark_context

    return spark_context("local[2]")


@pytest.fixture(scope="session")
def encoder():
    """A real, small encoder of English, from the hub."""
    from xproj.encoder.identity import identified

    try:
        return identified("sentence-transformers/all-MiniLM-L6-v2")
    except InputError as error:
        if "cannot be downloaded" not in error.cause:
            raise
        pytest.skip(error.cause)


@pytest.fixture
def encoder_copy(encoder, tmp_path):
    """Its files, as links in a folder that a test may change."""
    from xproj.encoder.identity import folder_of

    copy = tmp_path / "copy of encoder"
    copy.mkdir()
    for file in Path(folder_of(encoder)).iterdir():
        if file.is_file():
            (copy / file.name).symlink_to(file.resolve())
    return copy
