"""The script, against a server that holds part of the panel in its publishers' layouts."""

import gzip
import lzma

import pytest

from scripts import build_panel
from tests.sites import serving


@pytest.fixture
def site(monkeypatch):
    with serving(monkeypatch) as site:
        yield site


@pytest.mark.slow
def test_it_gives_the_published_files_and_names_any_other(data, site, tmp_path, capsys):
    def text(name):
        return gzip.decompress((data / "panel" / f"{name}.gz").read_bytes()).decode()

    def trees(name):
        return [f"{tree}\n\n" for tree in text(f"{name}.conllu").strip().split("\n\n")]

    references = text("text/nt.refs.txt").split("\n")

    def verses(code):
        lines = zip(references, text(f"text/nt.{code}.txt").split("\n"), strict=True)
        return {reference: line for reference, line in lines if line}

    site.add_bible("pes", "pesOPV", verses("fa"))
    gospels = "".join(map("{0[0]}\t{0[1]}\n".format, verses("gv").items()))
    site.files["/christos-c/bible-corpus/raw/master/bibles/Manx-PART.xml"] = gospels.encode()
    wolof = lzma.decompress((data / "scripture/wo.ces.xml.xz").read_bytes())
    site.files["/christos-c/bible-corpus/raw/master/bibles/Wolof-NT.xml"] = wolof
    for code, news in (("rus", text("text/news.ru.txt")), ("fas", "Another edition.\n")):
        path = f"/MicrosoftTranslator/NTREX/raw/main/NTREX-128/newstest2019-ref.{code}.txt"
        site.files[path] = news.encode()
    manx = ["# text = Hooar Abraham Isaac, as hooar Isaac\n1\tHooar\n\n"]
    pool = trees("targets/gv-pool")
    for n, tree in enumerate(trees("targets/gv-dev")):
        manx += [tree, *pool[2 * n : 2 * n + 2]]
    russian, persian = trees("sources/ru"), trees("targets/fa-dev") + trees("targets/fa-pool")
    site.files["/Scriptures/translations.csv"] = text(
        "../catalogues/ebible-translations-2022.csv"
    ).encode()
    site.add_bible(
        "apu",
        "apuNT",
        dict(v.split("\t") for v in text("../atlas/text/nt.apu.txt").strip().split("\n")),
    )
    halves = trees("../atlas/trees/apu"), trees("../atlas/test/apu")
    apurina = [tree for n in range(0, 100, 10) for half in halves for tree in half[n : n + 10]]
    for name, parts in {
        "Apurina-UFPA": {"test": apurina},
        "Russian-GSD": {"train": persian, "dev": russian[:579], "test": russian[579:]},
        "Manx-Cadhan": {"train": manx, "test": trees("targets/gv-test")},
        "Persian-Seraji": {"train": russian, "dev": persian, "test": trees("targets/fa-test")},
    }.items():
        site.add_treebank(name, {p: "".join(t) for p, t in parts.items()}, build_panel.UD_RELEASE)

    build_panel.main([str(tmp_path)])
    assert [len(list(tmp_path.glob(f"{each}/*/*.gz"))) for each in ("panel", "atlas")] == [13, 9]
    missing, differ = capsys.readouterr().out.split("Built.")
    assert "panel/text/nt.cy.txt: the server answers 404" in missing
    assert differ.split("\n  ")[1:] == ["panel/text/news.fa.txt\n"]
