"""The commands of the README and the tutorials, as printed; the pages' links and figures."""

import gzip
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks import results
from benchmarks.corpora import NINE
from xproj import __version__

ROOT = Path(__file__).parents[1]
MANUAL = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
PAGES = sorted({*MANUAL, *ROOT.glob("*.md"), *ROOT.glob("benchmarks/**/*.md")})


@pytest.fixture(scope="module")
def follow(tmp_path_factory):
    """Run a page's `sh` blocks in a checkout whose environment is this one, already installed."""
    checkout = tmp_path_factory.mktemp("checkout")
    for name in ("Makefile", "pyproject.toml", "conf", "scripts", "xproj"):
        (checkout / name).symlink_to(ROOT / name)
    (checkout / ".venv").mkdir()
    for name in ("bin", "lib", "pyvenv.cfg"):
        (checkout / ".venv" / name).symlink_to(Path(sys.prefix, name))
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
    (printed,) = re.findall(r"(?ms)^```\n(# text.*?)^```", (ROOT / "README.md").read_text())
    assert " ".join(printed.split()) in " ".join(shown.split())


def copy_starts(follow, data, *patterns):
    """The start of each file, where the data script would have put the whole."""
    for pattern in patterns:
        folder, _, names = pattern.partition("/")
        for file in (data / folder).glob(names):
            unit, count = (b"\n\n", 60) if ".conllu" in file.name else (b"\n", 150)
            start = gzip.decompress(file.read_bytes()).split(unit)[:count]
            copy = follow.checkout / "data" / folder / file.parent.name / file.name
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(gzip.compress(unit.join(start) + unit))


def test_the_tutorial_for_one_language(follow, data):
    copy_starts(follow, data, "panel/*/*.gz")
    shown = follow("docs/tutorials/one-language.md")
    assert "\tYeesu\t" in shown and "Cross-validated" not in shown and "Word list: 100" in shown
    assert "# text_en" in (follow.checkout / "data/UD_Wolof/wo_xproj-ud-dev.conllu").read_text()


def test_the_tutorial_for_many_languages(follow, data):
    texts = (f"atlas/text/nt.{code}.txt.gz" for code in (*NINE, "wo", "nhi"))
    copy_starts(follow, data, "panel/sources/*.gz", "atlas/raw/wo.txt.gz", *texts)
    shown = follow(page := "docs/tutorials/many-languages.md")
    assert "2 of 2 languages have a parser" in shown and re.search(r"│ nhi +│ +0\.\d+", shown)
    assert (ROOT / "conf/many.toml").read_text().partition("\n")[2] in (ROOT / page).read_text()


def test_each_benchmark_has_its_table_with_a_commit():
    text = "".join((ROOT / page).read_text() for page in results.PAGES)
    tables = dict(re.findall(r"(?ms)^<!-- ([\w-]+) -->\n(.*?)^<!-- end -->", text))
    assert tables.keys() == results.BENCHMARKS.keys()
    assert all(re.search(r"(?s)^\|.*commit [0-9a-f]{7}", table) for table in tables.values())


@pytest.mark.parametrize("old", ["", "| old |\n"])
def test_new_tables_replace_only_their_own(old):
    page = "<!-- a -->\n{}<!-- end -->\ntext\n<!-- a-b -->\n<!-- end -->\n"
    assert results.with_tables(page.format(old), "a", "| \\1 |\n") == page.format("| \\1 |\n")


def test_the_readme_repeats_only_figures_of_the_results():
    headlines = re.findall(r"\*\*([\d.,]+)\*\*", (ROOT / "README.md").read_text())
    figures = re.findall(r"\| ([\d.,]+)(?= \|)", (ROOT / "docs/results.md").read_text())
    assert headlines and set(headlines) <= set(figures)


def test_the_manual_is_short():
    assert sum(len(page.read_text().split()) for page in MANUAL) <= 20_000


def test_the_version_is_the_same_everywhere():
    for name, line in (
        ("pyproject.toml", 'version = "{}"'),
        ("CITATION.cff", "version: {}"),
        ("CHANGELOG.md", "## {}"),
    ):
        assert line.format(__version__) in (ROOT / name).read_text().split("\n")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    text = page.read_text()
    assert not re.search(r"@[A-Z_]+@", text)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / path if path else page
        assert linked.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", linked.read_text().lower())
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]
