"""Run variants of some configs on one stage cache, and score each against the first."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from xproj.base.arrays import Bools, Ints, run_totals
from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.config.root import Config
from xproj.evaluation.attachment import judge, main_labels
from xproj.evaluation.bootstrap import paired_bootstrap
from xproj.pipeline.inputs.gold import check_gold_tags, gold_sets
from xproj.pipeline.methods import method_named
from xproj.pipeline.run import open_run, prepare
from xproj.spark.workers import SparkWorkers
from xproj.trees.sentences import Sentences

MEASURES = ("uas", "las")


class Judged(NamedTuple):
    """One parser's results on each word of one gold set."""

    gold: Sentences
    counted: Bools
    right: dict[str, Bools]  # by measure
    kept: int | None  # projected sentences

    def by_sentence(self, words: Bools) -> Ints:
        return run_totals(words, self.gold.offsets)

    def accuracy(self, among: Bools) -> dict[str, float]:
        words = int(among.sum())
        shares = {m: 100 * (right & among).sum() / max(words, 1) for m, right in self.right.items()}
        return {**{m: round(float(share), 2) for m, share in shares.items()}, "words": words}


def compare(
    configs: Mapping[str, Mapping[str, Config]],
    out: str,
    cache: str | None = None,
    master: str | None = None,
    *,
    on: str = "test",
    punctuation: bool = False,
) -> list[dict[str, Any]]:
    """For each variant its figures by target, their means, and their gains over the first's."""
    for by_target in configs.values():
        for target, config in by_target.items():
            method_named(config.method)
            if on not in gold_sets(config):
                cure = f'Add {on} = "FILE" under [evaluate].'
                raise InputError(f"there is no {on} set to compare {target} parsers on", cure)
    results: dict[str, dict[str, Judged]] = {name: {} for name in configs}
    for name, by_target in configs.items():
        for target, config in by_target.items():
            say(f"compare: {name}, into {target}")
            with open_run(config, out, cache, SparkWorkers(master)) as store:
                outcome = method_named(config.method)(*prepare(config, store), store)
            check_gold_tags(config, outcome.parser.tag_set)
            gold = gold_sets(config)[on]
            parsed = outcome.parser.parse(gold.without_trees(), threads=store.threads)
            counted, *right = judge(gold, parsed, punctuation)
            kept = None if outcome.projected is None else outcome.projected.kept
            by_measure = dict(zip(MEASURES, right, strict=True))
            results[name][target] = Judged(gold, counted, by_measure, kept)
    baseline = next(iter(results.values()))
    return [_figures(name, judged, baseline) for name, judged in results.items() if judged]


def _figures(name: str, ours: dict[str, Judged], baseline: dict[str, Judged]) -> dict[str, Any]:
    targets: dict[str, dict[str, Any]] = {
        target: {
            **judged.accuracy(judged.counted),
            "kept": judged.kept,
            "labels": _by_label(judged),
        }
        for target, judged in ours.items()
    }
    figures: dict[str, Any] = {"name": name, "targets": targets}
    pairs = [
        (judged, baseline[target])
        for target, judged in ours.items()
        if ours is not baseline and target in baseline and _same_words(judged, baseline[target])
    ]
    for measure in MEASURES:
        figures[measure] = round(float(np.mean([each[measure] for each in targets.values()])), 2)
        sets = [
            (
                one.by_sentence(one.right[measure]) - other.by_sentence(other.right[measure]),
                one.by_sentence(one.counted),
            )
            for one, other in pairs
        ]
        figures[f"{measure}_gain"] = paired_bootstrap(sets)._asdict() if sets else None
    return figures


def _same_words(one: Judged, other: Judged) -> bool:
    return bool(one.gold.forms.equals(other.gold.forms))


def _by_label(judged: Judged) -> dict[str, dict[str, float]]:
    labels = main_labels(judged.gold).dictionary_encode()
    codes = np.asarray(labels.indices)
    words = {
        label: judged.counted & (codes == c)
        for c, label in enumerate(labels.dictionary.to_pylist())
    }
    return {label: judged.accuracy(among) for label, among in words.items() if among.any()}
