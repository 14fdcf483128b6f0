import os
import threading
import time
from pathlib import Path
from unittest.mock import Mock

import pytest

from tests.s3 import s3_endpoint
from xproj.base.errors import InputError
from xproj.base.notices import Notice, Noticed
from xproj.base.progress import say
from xproj.config.loader import make_config
from xproj.formats.storage.files import exists, join
from xproj.formats.storage.folders import read_json, write_json
from xproj.pipeline.engine import cache, checksums
from xproj.pipeline.engine.cache import cached_stage, checkpoint_path
from xproj.pipeline.engine.stages import Engine
from xproj.pipeline.run import open_run
from xproj.shards.workers import IN_PROCESS

CONFIG = make_config({"target": "sv"})


def write(folder):
    Path(folder).mkdir()
    Path(folder, "result").write_text("whole")


def warn(folder):
    return Noticed(notices=[Notice("look out", "shift")])


def test_a_reused_stage_repeats_its_warnings(tmp_path, capsys):
    def build(folder):
        say("warning: only printed")
        return warn(folder)

    for reused in (False, True):
        engine = Engine(str(tmp_path), None)
        assert engine.stage_with(Noticed, "tag", build, size=1).reused == reused
        assert engine.notices == [Notice("only printed"), Notice("look out", "shift")]
        assert capsys.readouterr().err.count("warning: only printed") == 1


def test_a_stage_keeps_a_warning_that_its_run_has_heard_already(tmp_path):
    def build(folder):
        say("warning: twice")

    first, second = Engine(str(tmp_path), None), Engine(str(tmp_path), None)
    first.stage("one", build)
    first.stage("other", build)
    assert second.stage("other", build).reused
    assert first.warnings == second.warnings == ["twice"]


def test_any_name_makes_a_stage(tmp_path):
    engine = Engine(str(tmp_path), None)
    names = ["join-" + "-".join(["xyz"] * 100), "import-a/b", "import-a?b"]
    assert len({Path(engine.stage(name, write).folder).parent for name in names}) == 3
    assert len(list(tmp_path.iterdir())) == 3


def test_a_failed_stage_leaves_nothing_that_passes_for_a_result(tmp_path):
    def fail(folder):
        write(folder)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cached_stage(str(tmp_path), "tag", "k", fail)
    assert not list(tmp_path.rglob("result"))
    assert not cached_stage(str(tmp_path), "tag", "k", write).reused


def overwrite(file, old, new):
    before = file.stat()
    file.write_text(file.read_text().replace(old, new))
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))


DAMAGE = {
    "cut short": lambda result, marker: result.write_text("who"),
    "same size and time": lambda result, marker: overwrite(result, "whole", "whale"),
    "gone": lambda result, marker: result.unlink(),
    "another file": lambda result, marker: result.with_name("more").write_text(""),
    "other facts": lambda result, marker: overwrite(marker, "seven", "eight"),
    "torn marker": lambda result, marker: marker.write_text("{"),
    "foreign marker": lambda result, marker: marker.write_text("{}"),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_stage_is_made_again(tmp_path, damage, capsys):
    def stage():
        return cached_stage(str(tmp_path), "tag", "k", lambda folder: write(folder) or "seven")

    stage()
    time.sleep(0.1)  # so that this process remembers the checksum
    DAMAGE[damage](Path(stage().path("result")), *tmp_path.glob("*/*done.json"))
    again = stage()
    assert not again.reused and again.facts == "seven" and "damaged" in capsys.readouterr().err
    assert [file.read_text() for file in tmp_path.rglob("result")] == ["whole"]
    assert stage().reused


def test_a_process_reads_a_stage_for_damage_once(tmp_path, monkeypatch):
    cached_stage(str(tmp_path), "tag", "k", write)
    time.sleep(0.1)
    opened = Mock(wraps=checksums.open_binary)
    monkeypatch.setattr(checksums, "open_binary", opened)
    assert all(cached_stage(str(tmp_path), "tag", "k", write).reused for _ in range(3))
    assert opened.call_count <= 1


@pytest.fixture(params=["s3", "a mount whose locks are each machine's own"])
def shared(request, tmp_path, monkeypatch):
    """A cache on which no lock keeps two runs apart."""
    if request.param != "s3":
        monkeypatch.setattr("fcntl.flock", lambda *_: None)
        yield str(tmp_path)
        return
    with s3_endpoint() as (uri, environment):
        for name, value in environment.items():
            monkeypatch.setenv(name, value)
        yield uri


def test_two_runs_on_a_shared_cache_undo_nothing_of_each_other(shared, monkeypatch):
    stages = []

    def quick(folder):
        write_json(join(folder, "result"), "quick")
        assert read_json(checkpoint_path(folder)) == "epoch 1"

    def slow(folder):
        write_json(join(folder, "result"), "slow")
        write_json(checkpoint_path(folder), "epoch 1")
        monkeypatch.setattr(cache, "_MACHINE", "-other-")
        stages.append(cached_stage(shared, "train", "k", quick))
        assert read_json(join(folder, "result")) == "slow"
        assert read_json(checkpoint_path(folder)) == "epoch 1"

    stages.append(cached_stage(shared, "train", "k", slow))
    stages.append(cached_stage(shared, "train", "k", slow))
    assert [read_json(stage.path("result")) for stage in stages] == ["quick"] * 3
    write_json(stages[0].path("result"), "quack")
    assert read_json(cached_stage(shared, "train", "k", rewrite).path("result")) == "anew"


def rewrite(folder):
    write_json(join(folder, "result"), "anew")


@pytest.mark.parametrize("is_damaged", [False, True])
def test_a_checkpoint_is_resumed_unless_it_is_damaged(tmp_path, is_damaged):
    def interrupted(folder):
        write_json(checkpoint_path(folder), "epoch 1")
        raise KeyboardInterrupt

    def resumed(folder):
        if is_damaged and exists(checkpoint_path(folder)):
            raise InputError("damaged", "Copy it again.", checkpoint_path(folder))
        return read_json(checkpoint_path(folder))

    with pytest.raises(KeyboardInterrupt):
        cached_stage(str(tmp_path), "train", "k", interrupted)
    found = cached_stage(str(tmp_path), "train", "k", resumed).facts
    assert found == (None if is_damaged else "epoch 1")
    assert not list(tmp_path.rglob("*checkpoint"))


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
    with (
        open_run(CONFIG, tmp_path, None, IN_PROCESS),
        pytest.raises(InputError, match="another run is using"),
    ):
        open_run(CONFIG, tmp_path, None, IN_PROCESS).__enter__()
    with open_run(CONFIG, tmp_path, None, IN_PROCESS) as store:
        assert store.cache == str(tmp_path / "stages")


@pytest.mark.parametrize("theirs", ["metrics.json", "notes.txt", "treebank/mine.conllu"])
def test_a_folder_with_other_files_is_refused_untouched(tmp_path, theirs):
    (tmp_path / theirs).parent.mkdir(exist_ok=True)
    (tmp_path / theirs).write_text("mine")
    with pytest.raises(InputError, match="files that xproj did not write"):
        open_run(CONFIG, tmp_path, None, IN_PROCESS).__enter__()
    assert [file.read_text() for file in tmp_path.rglob("*") if file.is_file()] == ["mine"]
