import os
import pickle
from pathlib import Path

import pytest

from xproj.base.errors import InputError
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.storage.input_path import InputPath
from xproj.pipeline.engine.cache import checkpoint_path
from xproj.pipeline.engine.fingerprint import Fingerprints
from xproj.pipeline.engine.stages import Engine
from xproj.trees.sentences import Sentence, Sentences


def fingerprint(path):
    return Fingerprints().of(InputPath(path))


@pytest.fixture
def text(tmp_path):
    (tmp_path / "books").mkdir()
    (tmp_path / "books/MAT.txt").write_text("one")
    return tmp_path / "books/MAT.txt"


def test_a_file_counts_by_its_content_and_not_its_name_or_size(tmp_path):
    for name, text in {"a": "one", "b": "one", "c": "two"}.items():
        (tmp_path / name).write_text(text)
    a, b, c = (fingerprint(tmp_path / name) for name in "abc")
    assert a == b != c


def test_a_folder_counts_by_the_names_within_it_and_not_its_own(text, tmp_path):
    before = fingerprint(text.parent)
    (text.parent / ".DS_Store").write_text("hidden")
    moved = text.parent.rename(tmp_path / "moved")
    assert fingerprint(moved) == before
    (moved / "MAT.txt").rename(moved / "MRK.txt")
    assert fingerprint(moved) != before


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        fingerprint(tmp_path / "gone")


def test_sentences_count_by_every_column():
    variants = [
        Sentence(["ab", "c"], ["X", "X"], [0, 1]),
        Sentence(["a", "bc"], ["X", "X"], [0, 1]),
        Sentence(["ab", "c"], ["X", None], [0, 1]),
        Sentence(["ab", "c"], ["X", "X"], [2, 0]),
    ]
    assert len({Fingerprints().of(Sentences.of([each])) for each in variants * 2}) == 4


def edit(file):
    before = file.stat()
    file.write_text("two")
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))


CHANGES = {
    "edited": edit,
    "edited and put back": lambda file: (edit(file), file.write_text("one")),
    "deleted": Path.unlink,
    "joined by another": lambda file: file.with_name("MRK.txt").write_text("two"),
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("by_fingerprint", [False, True])
def test_nothing_is_kept_of_a_stage_whose_input_changed_under_it(
    text, tmp_path, change, by_fingerprint
):
    def build(folder):
        Path(checkpoint_path(folder)).write_text("epoch 1")
        CHANGES[change](text)

    engine, books = Engine(str(tmp_path / "cache"), None), InputPath(text.parent)
    with pytest.raises(InputError, match=r"books/M...txt.*changed during the run"):
        engine.stage("read", build, text=engine.fingerprints.of(books) if by_fingerprint else books)
    assert not list(tmp_path.glob("cache/*/[!.]*"))


def test_an_edit_between_stages_stops_only_those_that_read_the_file(text, tmp_path):
    engine, built = Engine(str(tmp_path / "cache"), None), []
    first = engine.stage("read", built.append, text=InputPath(text))
    edit(text)
    engine.stage("tag", built.append, sentences=first)
    with pytest.raises(InputError, match="changed during the run"):
        engine.stage("read-again", built.append, text=InputPath(text))
    assert len(built) == 2


def test_inputs_that_were_pickled_give_another_engine_the_same_key(text, tmp_path):
    def build(folder):
        pass

    driver = Engine(str(tmp_path / "cache"), None)
    table = driver.stage("parse", build).table(ANNOTATED).only("tags")
    file = InputPath(text).read_as("latin-1")
    inputs = {"table": table, "file": file, "model": driver.fingerprints.of(file)}
    made = driver.stage("project", build, **inputs)
    task = Engine(driver.cache, None)
    found = task.stage("project", build, **pickle.loads(pickle.dumps(inputs)))
    assert found.reused and found.key == made.key
