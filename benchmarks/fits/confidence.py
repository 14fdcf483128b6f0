"""How well confidence sorts and predicts the right arcs.

    python -m benchmarks.fits.confidence MODEL [--on dev] [--targets wo gv] [--fit]

MODEL is a path with `{language}` in it, such as FOLDER/languages/{language}/parser.model after
`benchmarks.accuracy.atlas --set panel`. `--fit` gives the weights for xproj/model/confidence.py.
"""

import argparse
import time

import numpy as np

import xproj
from benchmarks.corpora import DATA, PANEL
from benchmarks.tables import print_table
from xproj.evaluation.attachment import judge
from xproj.formats.treebanks.conllu import load_conllu
from xproj.model.confidence import predictors
from xproj.model.model import analysed

BANDS = (0.2, 0.4, 0.6, 0.8)


def area_under_curve(confidences: np.ndarray, right: np.ndarray) -> float:
    """The chance that a right arc has more confidence than a wrong one."""
    wrong = np.sort(confidences[~right])
    below = sum(np.searchsorted(wrong, confidences[right], side) for side in ("left", "right"))
    return below.mean() / 2 / len(wrong)


def measure(cases) -> None:
    results, seconds = [], np.zeros(2)
    for model, gold in cases:
        analysed(model, gold.without_tags(), confidence=True)  # loads the kernels
        for asked in (False, True):
            started = time.process_time()
            trees, _, confidences = analysed(model, gold.without_tags(), confidence=asked)
            seconds[int(asked)] += time.process_time() - started
        counted, _, right = judge(gold, trees)
        results.append((confidences[counted], right[counted]))
    areas = [area_under_curve(*each) for each in results]
    confidences, right = map(np.concatenate, zip(*results, strict=True))
    bands = np.digitize(confidences, BANDS)
    shares = (f"{right[bands == n].mean():.0%}" for n in range(len(BANDS) + 1))
    header = "confidence", *(f"to {top}" for top in (*BANDS, 1)), "AUC", "times as slow"
    print_table(
        header, [["words right", *shares, f"{np.mean(areas):.2f}", seconds[1] / seconds[0]]]
    )


def fit(cases) -> None:
    """Logistic regression by Newton's method. Each language counts alike, with tags and without."""
    parts = []
    for model, gold in cases:
        for given in (gold.without_trees(), gold.without_trees().without_tags()):
            trees = model.annotate(given)
            counted, _, right = judge(gold, trees)
            rows = predictors(model.parser, model.tagger, given, trees, 1)[counted]
            parts.append((rows, right[counted], np.full(len(rows), 1 / len(rows))))
    rows, right, shares = map(np.concatenate, zip(*parts, strict=True))
    weights = np.zeros(rows.shape[1])
    for _ in range(10):
        chances = 1 / (1 + np.exp(-rows @ weights))
        curvature = (rows.T * (shares * chances * (1 - chances))) @ rows
        weights += np.linalg.solve(curvature, rows.T @ (shares * (right - chances)))
    print(weights.round(2).tolist())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model")
    parser.add_argument("--on", choices=("dev", "test"), default="test")
    parser.add_argument("--targets", nargs="+", default=PANEL)
    parser.add_argument("--fit", action="store_true", help="on the dev sets")
    options = parser.parse_args()
    on = "dev" if options.fit else options.on
    (fit if options.fit else measure)(
        (
            xproj.load_model(options.model.format(language=code)),
            load_conllu(DATA / f"panel/targets/{code}-{on}.conllu.gz"),
        )
        for code in options.targets
    )


if __name__ == "__main__":
    main()
