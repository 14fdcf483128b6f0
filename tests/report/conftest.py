import shutil

import pytest

from tests.annotated_corpus import write_config
from tests.cli.conftest import refused, xproj  # noqa: F401
from tests.report.corpus import HEBREW, HOSTILE, chain
from xproj.commands.run import run_config
from xproj.config.loader import load_config
from xproj.formats.treebanks.conllu import format_conllu
from xproj.trees.sentences import Sentence, Sentences

FLAGS = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
FLAGS += ["--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="session")
def odd_run(spark, tmp_path_factory):
    """Sentence 0 is markup, 1 is Hebrew, 2 has 120 words, and 3 has each kind of bad link."""
    folder = tmp_path_factory.mktemp("<b>odd")
    odd = [chain(HOSTILE, label="<i>x"), chain(HEBREW), chain([f"long{n}" for n in range(120)])]
    faulty = Sentence(["Root", "twice", "clash", "alone"], ["NOUN", "NOUN", "VERB", "NOUN"])
    target = [*odd, faulty, *[chain([f"w{n}" for n in range(20)])] * 36]
    source = [chain([f"en{n}" for n in range(len(each.forms))]) for each in target]
    source[0] = odd[0]
    links = [" ".join(f"{n}-{n}" for n in range(len(each.forms))) for each in target]
    links[3] = "0-0 1-1 3-1 2-2"
    links[20:] = [" ".join(f"{n}-{n}" for n in range(14))] * 20
    german = [source[1], *source[1:]]
    for name, sentences in (("xx", target), ("en", source), ("de", german), ("test", odd)):
        (folder / f"{name}.conllu").write_text(format_conllu(Sentences.of(sentences)))
    (folder / "en.links").write_text("\n".join(links) + "\n")
    (folder / "de.links").write_text("0-0\n" * 40)
    keys = {
        "target": "xx",
        "recipe": "lacroix2016",
        "annotated": {code: f"{code}.conllu" for code in ("de", "en", "xx")},
        "alignment": [{"languages": [s, "xx"], "forward": f"{s}.links"} for s in ("de", "en")],
        "parser": {"epochs": 2},
        "evaluate": {"test": "test.conllu"},
    }
    run_config(load_config(write_config(folder, keys)), folder / "out")
    return folder / "out"


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("no chromium on PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=FLAGS)


@pytest.fixture
def opened(browser):
    """Open a local file. It is a failure if it logs anything, runs anything or fetches anything."""
    page, events, files = browser.new_page(), [], []
    for event in ("console", "pageerror", "dialog"):
        page.on(event, events.append)
    page.on("request", lambda request: events.append(request.url))

    def open_file(path, width=1100):
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(path.as_uri())
        files.append(page.url)
        return page

    yield open_file
    page.close()
    assert [event for event in events if not str(event).startswith("data:")] == files
