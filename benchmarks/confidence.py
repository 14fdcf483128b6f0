"""How well confidence sorts and predicts the right arcs, for runs of `benchmarks.annotation`.

python -m benchmarks.confidence FOLDER SETTING ...
"""

import sys
import time
from pathlib import Path

import numpy as np

import xproj
from benchmarks.panel import PANEL, TARGETS
from xproj.evaluation.attachment import judge
from xproj.formats.treebanks.conllu import load_conllu
from xproj.model.model import analysed

BANDS = (0.2, 0.4, 0.6, 0.8)


def area_under_curve(confidences: np.ndarray, right: np.ndarray) -> float:
    """The chance that a right arc has more confidence than a wrong one."""
    wrong = np.sort(confidences[~right])
    below = sum(np.searchsorted(wrong, confidences[right], side) for side in ("left", "right"))
    return below.mean() / 2 / len(wrong)


def main() -> None:
    folder, *settings = sys.argv[1:]
    for setting in settings:
        results, seconds = [], np.zeros(2)
        for target in TARGETS:
            model = xproj.load_model(Path(folder, f"{setting}-{target}/out/parser.model"))
            gold = load_conllu(PANEL / f"targets/{target}-test.conllu.gz")
            analysed(model, gold.between(0, 2).without_tags(), confidence=True)
            for asked in (False, True):
                started = time.process_time()
                trees, _, confidences = analysed(model, gold.without_tags(), confidence=asked)
                seconds[int(asked)] += time.process_time() - started
            counted, _, right = judge(gold, trees)
            results.append((confidences[counted], right[counted]))
        areas = [area_under_curve(*each) for each in results]
        confidences, right = map(np.concatenate, zip(*results, strict=True))
        bands = np.digitize(confidences, BANDS)
        shares = " | ".join(f"{right[bands == n].mean():.0%}" for n in range(len(BANDS) + 1))
        print(f"| {setting} | {shares} | {np.mean(areas):.2f} |", end=" ")
        print(f"least area {min(areas):.2f}, {seconds[1] / seconds[0]:.1f} times the time")


if __name__ == "__main__":
    main()
