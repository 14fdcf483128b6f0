"""What to annotate next, by the curve in docs/results.md."""

from typing import Any

from xproj.config.usage import ADAPTING
from xproj.report.finding import Metrics

# Mean LAS on the tail's test sets, from raw text. From benchmarks/accuracy/curve.py.
NOTHING, WORDS_100, TREES_20, TREES_100 = 37, 44, 49, 58

_WORDS_IN_20_TREES, _WORDS_IN_100_TREES = 300, 1500  # a little under, so that as many count
_TREES = "`xproj suggest trees DIR --words {} --from TEXT`"


def can_adapt(metrics: Metrics) -> bool:
    return metrics["config"].get("method") in ADAPTING


def held_out_scores(metrics: Metrics) -> dict[str, Any]:
    """The sample's cross-validation, if it gave a LAS."""
    validation = metrics.get("sample", {}).get("cross_validation") or {}
    return validation if (validation.get("after") or {}).get("las") is not None else {}


def next_annotation(metrics: Metrics) -> str:
    arcs, has_list = metrics.get("sample", {}).get("arcs", 0), "wordlist" in metrics
    if arcs >= _WORDS_IN_100_TREES:
        return f"Correct as many trees again, from {_TREES.format(arcs)}."
    if arcs >= _WORDS_IN_20_TREES:
        return (
            f"Correct more trees, from {_TREES.format(1500)}. On twelve test languages, going from "
            f"20 trees to 100 raised LAS from {TREES_20} to {TREES_100}."
        )
    trees = (
        f"Correct the trees of {_TREES.format(400)}, and name the file under [sample]. On twelve "
        f"test languages, 20 trees raised LAS from {NOTHING} to {TREES_20}, and 100 to "
        f"{TREES_100}. They also give this report a real score."
    )
    if has_list or "sample" in metrics or "estimated_las" not in metrics:
        return trees
    return (
        f"{trees} If your speaker can give only parts of speech, "
        f"`xproj suggest words DIR --from TEXT` asks for 100, which gave {WORDS_100}."
    )
