"""Calibrate xproj/report/estimate.py on the jobs that benchmarks.accuracy.atlas left.

    python -m benchmarks.fits.estimate JOB...

The regression is fitted to dev LAS. Each run's error is that of a fit without its family, against
its test LAS. The coefficients go to standard error.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import xproj
from benchmarks.corpora import TAIL, families
from benchmarks.tables import print_table
from xproj.evaluation.attachment import score
from xproj.formats.treebanks.conllu import load_conllu
from xproj.report.estimate import EstimateSigns, reach_of
from xproj.trees.corpus import spread_words


def measured(folder: Path) -> tuple[str, EstimateSigns, float, float]:
    metrics = json.loads((folder / "metrics.json").read_text())
    model, (test,) = (
        xproj.load_model(folder / "parser.model"),
        metrics["config"]["evaluate"]["test"],
    )
    dev = spread_words(
        load_conllu(test.replace("/test/", "/trees/").replace("-test.", "-dev.")), 8000
    )
    las = score(dev, model.annotate(dev.without_trees().without_tags())).las
    return folder.name, EstimateSigns.of(metrics, model.speller), las, metrics["las_predicted_tags"]


def errors_of(title: str, runs: list[tuple[str, EstimateSigns, float, float]]) -> Iterator[list]:
    codes, signs, dev, test = zip(*runs, strict=True)
    rows, dev, family = np.array([s.predictors for s in signs]), np.array(dev), families()
    groups, middles = np.array([family[code] for code in codes]), np.zeros((2, len(runs)))
    for own in (groups == group for group in set(groups)):
        middles[0, own] = rows[own] @ np.linalg.lstsq(rows[~own], dev[~own])[0]
        middles[1, own] = dev[~own].mean()
    errors, reach = np.abs(middles - test), np.array(list(map(reach_of, signs)))
    needed = np.quantile(np.abs(middles[0] - dev), 0.8)
    fitted = np.linalg.lstsq(rows, dev)[0].round(1)
    print(f"{title}: {fitted}; 80% of dev within {needed:.1f}", file=sys.stderr)
    for name, own in {title: reach > 0, "the tail of those": np.isin(codes, TAIL)}.items():
        (ours, constant), width = errors[:, own], 2 * reach[own]
        holds = f"{(2 * ours <= width).mean():.0%}"
        yield [name, own.sum(), ours.mean(), ours.max(), width.mean(), holds, constant.mean()]


def main() -> None:
    runs = [
        measured(each) for job in sys.argv[1:] for each in sorted(Path(job).glob("languages/*"))
    ]
    with_text = errors_of("with `[monolingual]`", [r for r in runs if r[1].unseen is not None])
    blind = [(code, signs._replace(unseen=None), *las) for code, signs, *las in runs]
    header = "", "runs", "mean error", "largest", "range's width", "in range", "a constant's error"
    print_table(header, [*with_text, next(errors_of("without", blind))])


if __name__ == "__main__":
    main()
