import re
import shutil
from itertools import pairwise
from xml.etree import ElementTree

import pytest

from tests.report.corpus import HEBREW, HOSTILE, chain
from xproj.commands.finished_run import FinishedRun
from xproj.commands.inspect import inspected
from xproj.commands.run import run_config
from xproj.config.loader import load_config
from xproj.formats.treebanks.conllu import format_conllu
from xproj.report.drawing import VOTE_COLOURS
from xproj.trees.sentences import Sentences

EDGES = "all => all.map(each => each.getBoundingClientRect()).map(box => [box.left, box.right])"

FAULTY_SENTENCE = """\
Sentence 3, dropped as low_coverage: too few of its words got a head. 1 of 4 words have a head.
        #  en   tag   head  label
 ─┬──>  1  en0  NOUN     0  root
  ╰┬─>  2  en1  NOUN     1  dep
   ╰┬>  3  en2  NOUN     2  dep
    ╰>  4  en3  NOUN     3  dep

     #  xx     tag   head  label  link to en      votes, or why no head
 ─>  1  Root   NOUN     0  root   en0             2 de,en
     2  twice  NOUN     _         en1 en3 (many)  its link is not one-to-one
     3  clash  VERB     _         en2 (clash)     it is linked to a word with another kind of tag
     4  alone  NOUN     _                         the word has no link
"""


def test_the_terminal_gives_trees_links_and_reasons(xproj, odd_run):
    assert xproj("inspect", odd_run, "--id", 3, "--source", "en").out == FAULTY_SENTENCE


@pytest.mark.parametrize(
    ("flags", "ids"),
    [
        ([], [0, 1, 2, 3, 4]),
        (["--id", 39, "--id", 7], [7, 39]),
        (["--word", "ROOT"], [3]),
        (["--word", "w19", "--reason", "low_coverage", "--limit", 2], [20, 21]),
        (["--reason", "kept"], [0, 1, 2, 4, 5]),
    ],
)
def test_sentences_are_found_by_id_word_and_reason(xproj, odd_run, flags, ids):
    out = xproj("inspect", odd_run, *flags).out
    assert list(map(int, re.findall(r"^Sentence (\d+)", out, re.MULTILINE))) == ids


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--id", 3, "--id", 40], "no sentence has the id 40"),
        (["--word", "absent"], "no sentence matches"),
        (["--word", "\udcff"], "no sentence matches"),
        (["--reason", "low"], "Choose from kept, low_coverage"),
        (["--source", "fr"], "Choose from de, en"),
    ],
)
def test_what_is_not_there_is_refused(refused, odd_run, flags, message):
    assert message in refused("inspect", odd_run, *flags)


def test_the_runs_own_files_are_not_overwritten(refused, odd_run):
    assert "would replace" in refused("inspect", odd_run, "-o", odd_run / "report.html")


def test_a_moved_run_works_and_one_without_stages_shows_the_target(
    xproj, refused, odd_run, tmp_path
):
    out = shutil.copytree(odd_run, tmp_path / "moved")
    assert xproj("inspect", out) == xproj("inspect", odd_run)
    shutil.rmtree(out / "stages")
    status, text, warning = xproj("inspect", out, "--id", 3)
    assert (status, "twice" in text, "en0" in text) == (0, True, False)
    assert "stages of de, en are gone" in warning
    (out / "metrics.json").write_text("{")
    assert "damaged" in refused("inspect", out)


def test_markup_stays_text_in_every_format(xproj, opened, odd_run, tmp_path):
    assert all(word in xproj("inspect", odd_run, "--id", 0).out for word in HOSTILE)
    for name in ("0.html", "0.svg"):
        xproj("inspect", odd_run, "--id", 0, "--source", "en", "-o", tmp_path / name)
        page = opened(tmp_path / name)
        assert page.locator("text.form").all_text_contents() == HOSTILE * 2
        assert page.locator("script, img").count() == 0


def test_arcs_are_coloured_by_their_votes(xproj, odd_run):
    svg = ElementTree.fromstring(xproj("inspect", odd_run, "--id", 1, "--format", "svg").out)
    arcs = {arc[0].text: arc.get("stroke") for arc in svg.findall(".//*[@class='arc']")}
    assert arcs[f"{HEBREW[0]}: root (de, en)"] == VOTE_COLOURS[2]
    assert arcs[f"{HEBREW[1]}: dep (en)"] == VOTE_COLOURS[1]


def test_hebrew_runs_leftward_and_long_sentences_keep_their_size(xproj, opened, odd_run, tmp_path):
    xproj("inspect", odd_run, "--id", 1, "--id", 2, "-o", tmp_path / "page.html")
    hebrew, long = opened(tmp_path / "page.html", width=400).locator("svg:visible").all()
    words = hebrew.locator(".target").evaluate_all(EDGES)
    assert len(words) == 4
    assert all(later[1] < earlier[0] for earlier, later in pairwise(words))
    assert hebrew.locator(".gloss").all_text_contents() == ["en0", "en1", "en2", "en3"]
    words = long.locator(".target").evaluate_all(EDGES)
    assert len(words) == 120
    assert all(earlier[1] < later[0] for earlier, later in pairwise(words))
    assert min(right - left for left, right in words) > 25


def test_whole_trees_with_deleted_words_and_control_characters(xproj, spark, tmp_path):
    for language, forms in (("en", ["a", "b", "c"]), ("xx", ["gone", "\x1b[2Jx", "y"])):
        (tmp_path / f"{language}.conllu").write_text(format_conllu(Sentences.of([chain(forms)])))
    (tmp_path / "links").write_text("0-1 2-2\n")
    (tmp_path / "config.toml").write_text(
        'target = "xx"\nrecipe = "hwa2005"\nannotated = {en = "en.conllu", xx = "xx.conllu"}\n'
        'alignment = [{languages = ["en", "xx"], forward = "links"}]\n'
    )
    out = tmp_path / "out"
    run_config(load_config(tmp_path / "config.toml"), out)
    (example,) = inspected(FinishedRun.at(str(out)), 1, (), None, None, None)
    linked = [(i, example.words[j].form) for i, j, _ in example.sources[0].links]
    assert (linked, example.deleted) == ([(0, "\ufffd[2Jx"), (2, "y")], ["gone"])
    assert "\x1b" not in xproj("inspect", out).out
    assert ElementTree.fromstring(xproj("inspect", out, "--format", "svg").out).tag.endswith("svg")
