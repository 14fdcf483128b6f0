import json
import shutil
from importlib.resources import files
from pathlib import Path

import pytest

from tests.annotated_corpus import write_corpus
from tests.report.corpus import HOSTILE
from xproj.commands.run import run_config
from xproj.config.loader import load_config
from xproj.projection.reasons import Dropped, Headless
from xproj.projection.survey import Survey
from xproj.report import page as report
from xproj.report.reasons import DROPS, HEADLESS
from xproj.report.run_tables import RunTables


def cells(page, table):
    rows = page.locator(f"{table} tr").all()
    return [row.locator("th, td:not(.bar)").all_inner_texts() for row in rows]


def test_the_figures_are_the_runs(opened, odd_run):
    page = opened(odd_run / "report.html")
    assert page.inner_text("h1") == "Few xx words are linked to de"
    assert [row[1] for row in cells(page, "#funnel")] == ["40", "21", "19"]
    assert cells(page, "#agreement")[1:] == [["de", "–", "100%"], ["en", "100%", "–"]]
    assert page.locator("img").evaluate_all("all => all.map(i => i.naturalWidth > 0)") == [True] * 3
    assert page.locator(".panels h3").count() == 12
    metrics = json.loads((odd_run / "metrics.json").read_text())
    shown = [metrics["uas"], metrics["las"], metrics["unseen_agreement"]["percent"]]
    figures = page.locator(".figures dd").all_inner_texts()
    assert figures == ["19", f"{shown[0]:.1f}", f"{shown[1]:.1f}", f"{shown[2]:.1f}%"]
    assert "correlation with true UAS" in page.inner_text("#caveat")
    for path, fingerprint in metrics["inputs"].items():
        assert f"{Path(path).name}{fingerprint}" in page.text_content("main")
    assert str(odd_run.parent) not in page.text_content("main")


def test_markup_in_words_labels_and_paths_stays_text(opened, odd_run):
    page = opened(odd_run / "report.html")
    assert set(HOSTILE) <= set(page.locator("text.target").all_text_contents())
    assert "<i>x" in page.inner_text("#labels")
    assert page.locator("script, img:not([src^='data:']), .record b, th i").count() == 0


def test_a_click_shows_another_source(opened, odd_run):
    example = opened(odd_run / "report.html").locator(".example", has_text="Sentence 0")
    assert example.locator("label").all_inner_texts() == ["en → xx", "de → xx"]
    assert example.locator("svg:visible .link").count() == 6
    example.get_by_text("de → xx").click()
    assert example.locator("svg:visible .link").count() == 1


def test_a_phone_scrolls_the_trees_and_not_the_page(opened, odd_run):
    page = opened(odd_run / "report.html", width=340)
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") == 340


@pytest.mark.usefixtures("spark")
def test_the_verdict_names_a_target_file_that_is_shifted_halfway(opened, tmp_path):
    shutil.copytree(files("xproj") / "demo", tmp_path / "in")
    lines = (tmp_path / "in/bitext.fr.txt").read_text().splitlines(keepends=True)
    lines.append(lines.pop(300))
    (tmp_path / "in/bitext.fr.txt").write_text("".join(lines))
    run_config(load_config(tmp_path / "in/config.toml"), tmp_path / "out")
    verdict = opened(tmp_path / "out/report.html").inner_text(".verdict.fault")
    assert "The fr text is shifted against en from about sentence 300" in verdict
    assert "bitext.fr.txt look shifted from about line 30" in verdict


def test_a_run_with_no_projection_has_a_report_and_nothing_to_inspect(opened, refused, tmp_path):
    config = write_corpus(tmp_path / "in", recipe="delex")
    run_config(load_config(config), tmp_path / "out")
    page = opened(tmp_path / "out/report.html")
    assert page.inner_text("h1") == "This parser was made without projection"
    assert page.locator("h2").all_inner_texts() == ["The parser", "How it was made"]
    assert page.locator("h3").first.inner_text() == "Sources"
    assert "no treebank" in refused("inspect", tmp_path / "out")


def test_endless_files_and_warnings_leave_the_page_small(odd_run):
    metrics = json.loads((odd_run / "metrics.json").read_text())
    paths = [f"/corpus/{'x' * 100}/{number}.conllu" for number in range(50_000)]
    metrics |= {"inputs": dict.fromkeys(paths, "0" * 64), "warnings": paths}
    metrics["config"]["annotated"]["en"] = paths
    page, _ = report.report_page(metrics, Survey({}), RunTables.of(str(odd_run), metrics), None)
    assert len(page.encode()) < 500_000


def test_every_reason_is_put_in_words():
    assert {reason.name.lower() for reason in Dropped if reason} <= DROPS.keys()
    assert {reason.name.lower() for reason in Headless if reason} == HEADLESS.keys()
