"""Calibrate the estimate of xproj/report/estimate.py on the runs that `benchmarks.panel` left.

    python -m benchmarks.estimate FOLDER

The regression is fitted to dev LAS. Each language's error is that of a fit without any of its runs,
against its test LAS.
"""

import json
import sys
from pathlib import Path

import numpy as np

from benchmarks.panel import PANEL, TARGETS, VARIANTS
from xproj import load_model
from xproj.formats.conllu import load_conllu
from xproj.pipeline.output.scores import scores
from xproj.report.estimate import REACH, SLOPES


def runs(folder: Path, names: list[str]) -> tuple[np.ndarray, ...]:
    """Each run's language, variant, signs after a 1, dev LAS and test LAS."""
    rows = []
    for target in TARGETS:
        gold = {
            on: load_conllu(PANEL / f"targets/{target}-{on}.conllu.gz") for on in ("dev", "test")
        }
        for variant in VARIANTS:
            if (out := folder / f"{variant}-{target}/out").exists():
                signs = json.loads((out / "metrics.json").read_text())["estimate_signs"]
                figures = scores(load_model(out / "parser.model"), gold, threads=1)
                las = figures["dev_las_predicted_tags"], figures["las_predicted_tags"]
                rows.append((target, variant, [1, *(signs[name] for name in names)], *las))
    return tuple(map(np.array, zip(*rows, strict=True)))


def left_out(targets: np.ndarray, signs: np.ndarray, las: np.ndarray) -> np.ndarray:
    estimates = np.zeros(len(las))
    for own in (targets == target for target in set(targets)):
        estimates[own] = signs[own] @ np.linalg.lstsq(signs[~own], las[~own])[0]
    return estimates


def main() -> None:
    targets, variants, signs, dev, test = runs(Path(sys.argv[1]), list(SLOPES))
    print("intercept and slopes:", np.linalg.lstsq(signs, dev)[0].round(1))
    errors = np.abs(left_out(targets, signs, dev) - test)
    constant = np.abs(left_out(targets, signs[:, :1], dev) - test)
    print("| runs | | mean error | largest | in the range | a constant's mean error |")
    for name, own in {"all": errors >= 0, **{each: variants == each for each in VARIANTS}}.items():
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
