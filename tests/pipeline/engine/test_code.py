import gc
import importlib
import shutil
import subprocess
import sys
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from types import FunctionType

import pytest

import xproj
from xproj.alignment import aligner
from xproj.base import edits, kernels
from xproj.base.errors import InputError
from xproj.formats.scripture import versification
from xproj.model.kinds import parser_from_stored
from xproj.parser import training
from xproj.pipeline.engine import code, definitions
from xproj.pipeline.engine.code import code_of, reachable
from xproj.pipeline.engine.stages import Engine

STAGE = """
from importlib import import_module
from importlib.util import find_spec
from functools import partial
from pathlib import Path
from types import FunctionType

from kit import low

def build(folder):
    from kit.late import LATE
    if find_spec("kit_extra"):
        return Path(__file__).with_name("table.txt").read_text()
    return low.used() + LATE + import_module("kit.named").X + import_module(f"kit.kinds.{folder}").Y

def other_stage():
    return "another stage"
"""
FILES = {
    "__init__.py": "",
    "stage.py": STAGE,
    "low.py": 'SIZES = ["constant"]\nfor each in ["on import"]:\n    SIZES.append(each)\n\n'
    'def used():\n    """docstring"""\n    return SIZES  # comment\n',
    "late.py": 'LATE = "imported late"\nUNUSED = "unused"\n',
    "named.py": 'X = "imported by name"',
    "kinds/__init__.py": "",
    "kinds/one.py": 'Y = "imported by a variable"',
    "table.txt": "package data",
}


def forget():
    """As a new process would have."""
    for module in (code, definitions):
        for each in vars(module).values():
            getattr(each, "cache_clear", lambda: None)()
    for name in [name for name in sys.modules if name.partition(".")[0] in ("kit", "kit_extra")]:
        del sys.modules[name]
    importlib.invalidate_caches()


@pytest.fixture
def kit(tmp_path, monkeypatch):
    """Writes a package in a new folder, with a change, and gives its stage."""

    def written(old="", new=""):
        folder = tmp_path / uuid.uuid4().hex
        (folder / "kit/kinds").mkdir(parents=True)
        for name, text in FILES.items():
            (folder / "kit" / name).write_text(text.replace(old, new))
        monkeypatch.syspath_prepend(folder)
        forget()
        return importlib.import_module("kit.stage").build

    yield written
    forget()


def install(folder, release):
    record = folder / f"some_extra-{release}.dist-info"
    for each in (record, folder / "kit_extra"):
        each.mkdir(parents=True)
    (folder / "kit_extra/__init__.py").touch()
    (record / "METADATA").write_text(f"Name: some-extra\nVersion: {release}\n")
    (record / "RECORD").write_text("kit_extra/__init__.py,,\n")
    importlib.invalidate_caches()


RUNS = ["constant", "on import", "imported late", "by name", "by a variable", "package data"]


@pytest.mark.parametrize("old", [*RUNS, "another stage", "unused", "docstring", "comment"])
def test_only_a_change_to_code_that_runs_changes_the_key(kit, old):
    before = code_of(kit()).digest
    assert (code_of(kit(old, "changed")).digest != before) == (old in RUNS)


def test_an_optional_package_counts_once_it_is_installed(kit, tmp_path, monkeypatch):
    digests = {code_of(kit()).digest}
    for release in ("1.0.0", "1.0.1"):
        install(tmp_path / release, release)
        monkeypatch.syspath_prepend(tmp_path / release)
        digests.add(code_of(kit()).digest)
    assert len(digests) == 3


def test_the_real_extras_and_kinds_are_reached():
    assert "machine" in {each.module for each in reachable(versification.standard)}
    modules = {each.module for each in reachable(parser_from_stored)}
    assert "xproj.encoder.parser" in modules and "torch" not in modules


@pytest.mark.parametrize(
    ("library", "release", "matters"),
    [("pyspark", "4.0.9", False), ("numpy", "4.0.9", False), ("numpy", "4.1.0", True)],
)
def test_a_patch_release_of_spark_or_numpy_keeps_the_key(
    kit, tmp_path, monkeypatch, library, release, matters
):
    digests = set()
    for each in ("4.0.0", release):
        (record := tmp_path / each / f"{library}-{each}.dist-info").mkdir(parents=True)
        (record / "METADATA").write_text(f"Name: {library}\nVersion: {each}\n")
        monkeypatch.syspath_prepend(record.parent)
        digests.add(code_of(kit("from kit.late import LATE", f"import {library}")).digest)
    assert len(digests) == 1 + matters


@pytest.mark.parametrize("change", ["late.py", "table.txt", "an install"])
def test_nothing_is_kept_of_a_stage_whose_code_changed_under_it(kit, tmp_path, change):
    reaching = "def build(folder, change=None):\n    return change()"
    build = kit("def build(folder):", reaching)
    package = Path(build.__code__.co_filename).parent
    if change == "an install":
        build.__defaults__ = (lambda: install(package.parent, "1.0"),)
    else:
        build.__defaults__ = (lambda: (package / change).write_text("LATE = 1"),)
    with pytest.raises(InputError, match="changed during the run"):
        Engine(str(tmp_path / "cache"), None).stage("tag", build)
    assert not list(tmp_path.glob("cache/*/[!.]*"))


EDITED_AFTER_IMPORT = """
import xproj.base.languages as languages
from xproj.pipeline.engine.stages import Engine
with open(languages.__file__, "a") as file:
    file.write("MORE = 1")
reached = next(each for each in vars(languages).values()
               if getattr(each, "__module__", None) == languages.__name__)
Engine("cache", None).stage("tag", lambda folder: None, size=1)
print("a stage that does not reach it runs")
Engine("cache", None).stage("tag", lambda folder, reached=reached: None)
"""


@pytest.mark.slow
def test_code_that_was_edited_after_its_import_keys_nothing(tmp_path):
    shutil.copytree(Path(xproj.__file__).parent, tmp_path / "xproj")
    command = [sys.executable, "-c", EDITED_AFTER_IMPORT]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "runs" in result.stdout
    assert "languages.py: this was changed during the run" in result.stderr


class OnSpark:
    unkeyed = True


class InTurn:
    unkeyed = True


class Larger(Engine):
    pass


def tagged(engine, shards):
    return engine.stage("tag", lambda folder: (engine, shards))


def test_the_engine_and_what_shares_out_the_work_are_in_no_key(tmp_path):
    assert not tagged(Engine(str(tmp_path), None), OnSpark()).reused
    assert tagged(Larger(str(tmp_path), None), InTurn()).reused
    assert not tagged(Engine(str(tmp_path), None), InputError("")).reused


def test_threads_may_read_code_at_once():
    """Python 3.11 fails when one parse is interrupted by a finaliser that lets another run."""

    class Cycle:
        def __init__(self):
            self.itself = self

        def __del__(self):
            time.sleep(0.0001)
            if not is_done:
                Cycle()

    def read(depth):
        if depth:
            return read(depth - 1)
        return [definitions.definitions_in.__wrapped__(code.__name__) for _ in range(10)]

    is_done = False
    Cycle()
    try:
        with ThreadPoolExecutor(3) as pool:
            first, *others = pool.map(read, (0, 5, 10))
    finally:
        is_done = True
    assert others == [first, first] and gc.isenabled()


@pytest.mark.parametrize(
    ("runs", "never"),
    [("xproj.alignment.hmm", "xproj.parser.beam"), ("xproj.parser.beam", "xproj.alignment.hmm")],
)
def test_code_reaches_its_algorithm_and_no_other(runs, never):
    root = aligner if "hmm" in runs else training
    functions = [each for each in vars(root).values() if isinstance(each, FunctionType)]
    modules = {each.module for each in reachable(*functions)}
    assert runs in modules and never not in modules


def test_a_kernel_is_not_cached_under_source_that_was_edited_after_its_import(monkeypatch):
    digest = partial(kernels._digest.__wrapped__, training.__name__)
    before = digest()
    assert digest() == before
    monkeypatch.setitem(edits._FIRST_SEEN, training.__file__, (0, 0))
    assert digest() != before


def test_a_zip_of_the_code_gives_the_same_key(kit, tmp_path, monkeypatch):
    """Executors may have it so."""
    build = kit()
    before, folder = code_of(build).digest, Path(build.__code__.co_filename).parents[1]
    monkeypatch.syspath_prepend(shutil.make_archive(str(tmp_path / "kit"), "zip", folder))
    forget()
    zipped = importlib.import_module("kit.stage").build
    assert "kit.zip" in zipped.__code__.co_filename and code_of(zipped).digest == before
