"""Calibrate the estimate of xproj/report/estimate.py on the runs that `benchmarks.panel` left.

    python -m benchmarks.estimate FOLDER

The regression is fitted to dev LAS. Each language's error is that of a fit without any of its runs,
against its test LAS.
"""

import json
import sys
from pathlib import Path

import numpy as np

from benchmarks.panel import PANEL, TARGETS
from xproj import load_model
from xproj.formats.treebanks.conllu import load_conllu
from xproj.pipeline.output.scores import scores
from xproj.report.estimate import REACH, odds

# Not "monolingual": its runs all but repeat the default's.
FITTED_ON = ("default", "english", "testament")


def runs(folder: Path) -> tuple[np.ndarray, ...]:
    """Each run's language, variant, predictors, dev LAS and test LAS."""
    rows = []
    for target in TARGETS:
        gold = {
            on: load_conllu(PANEL / f"targets/{target}-{on}.conllu.gz") for on in ("dev", "test")
        }
        for variant in FITTED_ON:
            if (out := folder / f"{variant}-{target}/out").exists():
                agreement = json.loads((out / "metrics.json").read_text())["revisers_agree"]
                figures = scores(load_model(out / "parser.model"), gold, threads=1)
                las = figures["dev_las_predicted_tags"], figures["las_predicted_tags"]
                rows.append((target, variant, [1, odds(agreement)], *las))
    return tuple(map(np.array, zip(*rows, strict=True)))


def left_out(targets: np.ndarray, predictors: np.ndarray, las: np.ndarray) -> np.ndarray:
    estimates = np.zeros(len(las))
    for own in (targets == target for target in set(targets)):
        estimates[own] = predictors[own] @ np.linalg.lstsq(predictors[~own], las[~own])[0]
    return estimates


def main() -> None:
    targets, variants, predictors, dev, test = runs(Path(sys.argv[1]))
    print("intercept and slope:", np.linalg.lstsq(predictors, dev)[0].round(1))
    errors = np.abs(left_out(targets, predictors, dev) - test)
    constant = np.abs(left_out(targets, predictors[:, :1], dev) - test)
    print("| runs | | mean error | largest | in the range | a constant's mean error |")
    for name, own in {"all": errors >= 0, **{each: variants == each for each in FITTED_ON}}.items():
        if own.any():
            figures = (
                errors[own].mean(),
                errors[own].max(),
                (errors[own] <= REACH).sum(),
                constant[own].mean(),
            )
            print("| {} | {} | {:.1f} | {:.1f} | {} | {:.1f} |".format(name, own.sum(), *figures))


if __name__ == "__main__":
    main()
