import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import xproj
from tests.annotated_corpus import write_corpus
from xproj.base.progress import progress
from xproj.pipeline.engine.stages import Engine

PATIENCE = 60


@pytest.fixture
def engine(tmp_path):
    return Engine(str(tmp_path), str(tmp_path / "history.json"))


def nothing(folder):
    pass


def test_stages_that_end_out_of_turn_are_recorded_in_turn(engine):
    last_is_done = threading.Event()

    def work(name):
        assert name == "last" or last_is_done.wait(PATIENCE)
        engine.stage(name, nothing)
        engine.warn(name)
        last_is_done.set()
        return name.upper()

    assert engine.each(work, ["first", "last"]) == {"first": "FIRST", "last": "LAST"}
    assert [name for name, _ in engine.stages] == engine.warnings == ["first", "last"]


def test_each_may_be_nested_and_its_items_may_share_a_stage(engine):
    built = []

    def inner(name):
        engine.stage("shared", built.append)
        engine.stage(name, nothing)
        engine.warn(name)

    engine.each(lambda outer: engine.each(inner, [outer + "1", outer + "2"]), "abc")
    assert engine.warnings == ["a1", "a2", "b1", "b2", "c1", "c2"]
    assert [name for name, _ in engine.stages] == ["shared", *engine.warnings]
    assert len(built) == 1


def test_the_earliest_items_error_is_raised_and_nothing_starts_after_one(engine):
    started, second_has_failed = [], threading.Event()

    def work(number):
        started.append(number)
        assert number or second_has_failed.wait(PATIENCE)
        second_has_failed.set()
        raise ValueError(number)

    with pytest.raises(ValueError, match="0"):
        engine.each(work, range(5), at_once=2)
    assert sorted(started) == [0, 1]


def test_an_interrupt_ends_the_other_threads_and_their_stages(engine, tmp_path):
    is_busy = threading.Event()

    def endless(folder):
        with progress("endless", None, quiet=True) as advance:
            is_busy.set()
            while True:
                advance(1)

    def work(is_other):
        if is_other:
            engine.stage("endless", endless)
        assert is_busy.wait(PATIENCE)
        raise KeyboardInterrupt

    threads = set(threading.enumerate())
    with pytest.raises(KeyboardInterrupt):
        engine.each(work, [False, True])
    for thread in set(threading.enumerate()) - threads:
        thread.join(PATIENCE)
        assert not thread.is_alive()
    assert not list(tmp_path.glob("*/*done.json"))


@pytest.mark.slow
def test_three_threads_may_run_at_once_on_one_cache(spark, tmp_path):
    config = write_corpus(tmp_path)
    with ThreadPoolExecutor(3) as pool:
        runs = list(
            pool.map(lambda out: xproj.run(config, tmp_path / out, cache=tmp_path / "cache"), "abc")
        )
    assert len({(tmp_path / out / "parser.model").read_bytes() for out in "abc"}) == 1
    made = [each for run in runs for each in run.metrics["stages"] if not each["reused"]]
    assert len(made) == len(runs[0].metrics["stages"])
