"""The commands of the README and the tutorial, as printed, and the links between pages."""

import gzip
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from xproj import __version__

ROOT = Path(__file__).parents[1]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]


@pytest.fixture(scope="module")
def follow(tmp_path_factory):
    """Run a page's `sh` blocks in a checkout whose environment is this one, already installed."""
    checkout = tmp_path_factory.mktemp("checkout")
    for name in ("Makefile", "pyproject.toml", "conf", "scripts", "xproj"):
        (checkout / name).symlink_to(ROOT / name)
    (checkout / ".venv").mkdir()
    (checkout / ".venv/bin").symlink_to(Path(sys.executable).parent)
    for marker in (".installed", ".installed-dev"):
        (checkout / ".venv" / marker).touch()
    (checkout / "test_one.py").write_text("def test_one(): assert 1 + 1 == 2\n")
    environment = {k: v for k, v in os.environ.items() if not re.match("MAKE|MFLAGS|VENV$", k)}
    # `make test` gets one small test, or it would start this one again.
    environment |= {"SPARK_SUBMIT_OPTS": "-XX:TieredStopAtLevel=1", "PYTEST_ADDOPTS": "test_one.py"}

    def run(page):
        script = "".join(re.findall(r"(?ms)^```sh\n(.*?)^```", (ROOT / page).read_text()))
        command = ["bash", "-euo", "pipefail", "-c", script]
        result = subprocess.run(
            command, cwd=checkout, env=environment, capture_output=True, text=True, check=False
        )
        assert result.returncode == 0, result.stderr
        return result.stdout

    run.checkout = checkout
    return run


@pytest.mark.slow
def test_the_readme(follow):
    shown = follow("README.md")
    assert "out/demo/report.html" in shown and "1 passed" in shown
    assert re.search(r"\tcache\t_\tVERB\t_\t_\t0\troot", shown)


def test_the_tutorial_on_the_start_of_each_file(follow, data):
    for file in (data / "panel").glob("*/*.gz"):
        unit, count = (b"\n\n", 60) if ".conllu" in file.name else (b"\n", 150)
        start = gzip.decompress(file.read_bytes()).split(unit)[:count]
        copy = follow.checkout / "data/panel" / file.parent.name / file.name
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(gzip.compress(unit.join(start) + unit))
    shown = follow("docs/tutorial.md")
    assert "\tYeesu\t" in shown and "Cross-validated" not in shown and "Word list: 100" in shown
    assert "# text_en" in (follow.checkout / "data/UD_Wolof/wo_xproj-ud-dev.conllu").read_text()


def test_the_version_is_the_same_everywhere():
    for name, line in (
        ("pyproject.toml", 'version = "{}"'),
        ("CITATION.cff", "version: {}"),
        ("CHANGELOG.md", "## {}"),
    ):
        assert line.format(__version__) in (ROOT / name).read_text().split("\n")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = page.read_text()
    assert not re.search(r"@[A-Z_]+@", text)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / path if path else page
        assert linked.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", linked.read_text().lower())
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]
