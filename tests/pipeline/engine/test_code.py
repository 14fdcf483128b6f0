import subprocess
import sys
from importlib.metadata import version

import pytest

from xproj.pipeline.engine import code
from xproj.pipeline.engine.code import reachable
from xproj.pipeline.run import Run
from xproj.pipeline.stages import links, parses, projected_trees, tokens

FILES = {
    "__init__.py": "",
    "stage.py": "from kit import low\n\ndef build(folder):\n    from kit.late import LATE\n"
    "    return low.used() + LATE\n\ndef other_stage():\n    return 10\n",
    "low.py": 'SIZE = 20\n\ndef used():\n    """Docs."""\n    return SIZE  # why\n',
    "late.py": "LATE = 30\nUNUSED = 40\n",
}
PRINT = (
    "from kit.stage import build; from xproj.pipeline.engine.code import code_digest;"
    "print(code_digest(build))"
)


def digest(folder, old="", new=""):
    (folder / "kit").mkdir(parents=True)
    for name, text in FILES.items():
        (folder / "kit" / name).write_text(text.replace(old, new))
    return subprocess.check_output([sys.executable, "-c", PRINT], cwd=folder)


def test_only_a_change_to_code_that_runs_changes_the_key(tmp_path):
    before = digest(tmp_path / "before")
    changes = {"20": True, "30": True, "10": False, "40": False, "Docs": False, "why": False}
    for old, matters in changes.items():
        assert (digest(tmp_path / old, old, old + "0") != before) == matters, old


@pytest.mark.parametrize(
    ("stage", "runs", "never"),
    [
        (links.aligned, "xproj.alignment.hmm", "xproj.parser.beam"),
        (tokens.tokenised, "xproj.tokeniser.tokeniser", "xproj.alignment.hmm"),
        (parses.parsed, "xproj.parser.beam", "xproj.projection.vote"),
        (projected_trees.project, "xproj.projection.vote", "xproj.report.page"),
    ],
)
def test_a_stage_reaches_its_algorithm_and_no_other(stage, runs, never):
    modules = {each.module for each in reachable(stage, unkeyed=Run.unkeyed)}
    assert runs in modules and never not in modules


def test_a_library_that_is_found_twice_has_one_version(monkeypatch):
    monkeypatch.setattr(code, "_distributions", lambda: {"thot": ["sil-thot"] * 2})
    assert code._version.__wrapped__("thot") == version("sil-thot")
