"""How well agreement on unseen arcs follows true UAS: the caveat in xproj/report/agreement.py.

python -m benchmarks.fits.agreement WORK_FOLDER [--cache FOLDER]
"""

import argparse
from pathlib import Path

import numpy as np

from benchmarks.corpora import DATA, EUROPARL, PUD, prepared_keys
from xproj.alignment.aligner import align
from xproj.commands.run import run_config
from xproj.config.loader import make_config
from xproj.formats.treebanks.conllu import format_conllu, load_conllu

# One parser for all, and a quick one, so that only the projected trees differ.
PARSER = {"epochs": 3, "features": "zhang-nivre", "margin": 0}
PAPER, THOUSAND = {"recipe": "lacroix2016"}, {"selection": {"sentences": 1000}}
FROM_ANY = [PAPER, {"recipe": "tiedemann2015", **THOUSAND}]
FROM_ENGLISH = [
    {**PAPER, "filter": {"min_coverage": 0.5}},
    {**PAPER, "selection": {"sentences": 100}},
    {"recipe": "hwa2005", **THOUSAND},
]


def europarl():
    for target in EUROPARL[1:]:
        others = [code for code in EUROPARL if code != target]
        for sources, variants in ((["en"], FROM_ANY + FROM_ENGLISH), (others, FROM_ANY)):
            keys = prepared_keys(DATA, target, sources)
            del keys["evaluate"]["dev"]
            yield from ({**keys, **variant} for variant in variants)


def pud(work):
    """Languages further from English, on just 300 pairs, aligned here."""

    def written(name, text):
        (work / name).write_text(text, "utf-8")
        return work / name

    whole = {code: load_conllu(DATA / f"ud/{code}_pud-ud-test.conllu.gz") for code in PUD}
    text = {code: sentences.take(np.arange(300)) for code, sentences in whole.items()}
    files = {code: written(f"{code}.conllu", format_conllu(text[code])) for code in PUD}
    for target in (code for code in PUD if code != "en"):
        alignment = {"languages": ["en", target]}
        directions = align(text["en"], text[target].without_trees())
        for name, links in zip(("forward", "reverse"), directions, strict=True):
            lines = (" ".join(f"{i}-{j}" for i, j in pairs) + "\n" for pairs in links)
            alignment[name] = written(f"{target}.{name}", "".join(lines))
        test = format_conllu(whole[target].take(np.arange(500, 1000)))
        yield {
            **PAPER,
            "target": target,
            "annotated": {code: files[code] for code in ("en", target)},
            "alignment": [alignment],
            "filter": {"min_coverage": 0.4},
            "evaluate": {"test": written(f"{target}-test.conllu", test)},
        }


def measured(runs, work, cache):
    """Each run's target, agreement and UAS."""
    for keys in runs:
        metrics = run_config(make_config({**keys, "parser": PARSER}), work / "run", cache)
        if "unseen_agreement" in metrics:
            point = keys["target"], metrics["unseen_agreement"]["percent"], metrics["uas"]
            print(*point, keys["recipe"], metrics["kept"], flush=True)
            yield point


def summary(name, points):
    _, agreement, uas = map(np.array, zip(*points, strict=True))
    gaps = agreement - uas
    r = np.corrcoef(agreement, uas)[0, 1]
    figures = (len(uas), f"{uas.min():.0f} to {uas.max():.0f}", f"{r:.2f}")
    print("", name, *figures, f"{gaps.min():+.0f} to {gaps.max():+.0f}", "", sep=" | ")


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("work", type=Path)
    arguments.add_argument("--cache")
    options = arguments.parse_args()
    work = options.work.absolute()
    work.mkdir(parents=True, exist_ok=True)
    far, near = (list(measured(runs, work, options.cache)) for runs in (pud(work), europarl()))
    summary("all", near + far)
    summary("Europarl", near)
    for code in EUROPARL[1:]:
        summary(f"Europarl, {code} alone", [point for point in near if point[0] == code])
    summary("PUD", far)
