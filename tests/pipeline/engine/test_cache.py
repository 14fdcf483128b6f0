import threading
import time
from pathlib import Path

import pytest

from xproj.base.errors import InputError
from xproj.base.notices import Notice, Noticed
from xproj.config.loader import make_config
from xproj.formats.storage.input_path import InputPath
from xproj.pipeline.engine.cache import cached_stage
from xproj.pipeline.engine.fingerprint import Fingerprints
from xproj.pipeline.start import open_run
from xproj.trees.sentences import Sentence, Sentences

CONFIG = make_config({"target": "sv"})


def write(folder):
    Path(folder).mkdir()
    Path(folder, "result").write_text("whole")


def warn(folder):
    return Noticed(notices=[Notice("look out", "shift")])


def test_a_file_counts_by_its_content_and_not_its_name_or_size(tmp_path):
    for name, text in {"a": "one", "b": "one", "c": "two"}.items():
        (tmp_path / name).write_text(text)
    a, b, c = (Fingerprints().of(InputPath(tmp_path / name)) for name in "abc")
    assert a == b != c


def test_sentences_count_by_every_column():
    variants = [
        Sentence(["ab", "c"], ["X", "X"], [0, 1]),
        Sentence(["a", "bc"], ["X", "X"], [0, 1]),
        Sentence(["ab", "c"], ["X", None], [0, 1]),
        Sentence(["ab", "c"], ["X", "X"], [2, 0]),
    ]
    assert len({Fingerprints().of(Sentences.of([each])) for each in variants * 2}) == 4


def test_a_reused_stage_repeats_its_warnings(tmp_path):
    for out, reused in (("first", False), ("second", True)):
        with open_run(CONFIG, tmp_path / out, tmp_path / "cache") as run:
            assert run.stage_with(Noticed, "tag", warn, size=1).reused == reused
            assert run.notices == [Notice("look out", "shift")]


def test_a_failed_stage_leaves_nothing_that_passes_for_a_result(tmp_path):
    def fail(folder):
        write(folder)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cached_stage(str(tmp_path), "tag", "k", fail)
    assert not list(tmp_path.rglob("result"))
    assert not cached_stage(str(tmp_path), "tag", "k", write).reused


def test_a_result_that_was_cut_short_is_made_again(tmp_path):
    Path(cached_stage(str(tmp_path), "tag", "k", write).path("result")).write_text("who")
    assert (
        Path(cached_stage(str(tmp_path), "tag", "k", write).path("result")).read_text() == "whole"
    )


def test_concurrent_runs_make_a_shared_stage_once(tmp_path):
    stages = []

    def slowly(folder):
        time.sleep(0.2)
        return write(folder)

    def run():
        stages.append(cached_stage(str(tmp_path), "tag", "k", slowly))

    threads = [threading.Thread(target=run) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(stage.reused for stage in stages) == [False, True, True]


def test_two_runs_on_one_folder(tmp_path):
    with open_run(CONFIG, tmp_path), pytest.raises(InputError, match="another run is using"):
        open_run(CONFIG, tmp_path).__enter__()
    with open_run(CONFIG, tmp_path) as run:
        assert run.out == str(tmp_path)


@pytest.mark.parametrize("theirs", ["metrics.json", "notes.txt", "treebank/mine.conllu"])
def test_a_folder_with_other_files_is_refused_untouched(tmp_path, theirs):
    (tmp_path / theirs).parent.mkdir(exist_ok=True)
    (tmp_path / theirs).write_text("mine")
    with pytest.raises(InputError, match="files that xproj did not write"):
        open_run(CONFIG, tmp_path).__enter__()
    assert [file.read_text() for file in tmp_path.rglob("*") if file.is_file()] == ["mine"]
