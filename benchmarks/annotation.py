"""What a little annotation buys on the panel, with a simulated annotator. See docs/annotating.md.

    python -m benchmarks.annotation FOLDER [SETTING ...] [--on dev] [--targets wo mt] [--encoder]

The annotator answers from the target's pool. A setting is one of
    none           no annotation
    trees-N        N trees, evenly spaced through the pool; `trees-all` is the whole pool
    alone-N        `xproj train` on those same trees, with no projection
    words-N        the N words that `xproj suggest words` picks from the pool's text
    corpus-N       the same, picked from the run's corpus
    suggested-N    N words of the trees that `xproj suggest trees` picks from the pool
    random-N       N words of trees drawn at random
"""

import argparse
import csv
import gzip
import json
import random
import sys
from collections import Counter, defaultdict
from pathlib import Path
from statistics import mean
from typing import Any

import xproj
from benchmarks.panel import PANEL, TARGETS, config_keys
from xproj.commands.finished_run import FinishedRun
from xproj.commands.suggest_trees import suggested_trees
from xproj.commands.suggest_words import suggested_words
from xproj.evaluation.attachment import score
from xproj.formats.treebanks.conllu import load_conllu
from xproj.tagger.listed import headwords

SETTINGS = (
    *("none", "corpus-100", "words-100", "random-400", "suggested-400"),
    *(f"{kind}-{size}" for kind in ("trees", "alone") for size in (20, 100, "all")),
)


class Annotator:
    def __init__(self, pool: Path) -> None:
        self.pool = pool
        with gzip.open(self.pool, "rt", encoding="utf-8") as text:
            self.trees = [f"{block}\n\n" for block in text.read().strip().split("\n\n")]

    def spaced(self, count: int) -> str:
        count = min(count, len(self.trees))
        return "".join(self.trees[n * len(self.trees) // count] for n in range(count))

    def at_random(self, words: int) -> str:
        chosen = []
        for tree in random.Random(1).sample(self.trees, len(self.trees)):
            if len(forms_of(tree)) <= words:
                chosen.append(tree)
                words -= len(forms_of(tree))
        return "".join(chosen)

    def corrected(self, suggested: str) -> str:
        by_forms = {forms_of(tree): tree for tree in self.trees}
        return "".join(by_forms[forms_of(tree)] for tree in suggested.strip().split("\n\n"))

    def filled_in(self, sheet: str) -> str:
        """A word gets its commonest tag, or no answer if the pool lacks it."""
        pool, tags = load_conllu(self.pool), defaultdict(Counter)
        for word, tag in zip(headwords(pool.forms).to_pylist(), pool.tags.to_pylist(), strict=True):
            tags[word][tag] += 1
        words = [row[0] for row in csv.reader(sheet.split("\n")[1:-1], delimiter="\t")]
        uses = (tags[word.lower().replace("’", "'").replace("'-", "-")] for word in words)
        answers = (max(each, key=each.get, default="") for each in uses)
        return "word\ttag\n" + "".join(map("{}\t{}\n".format, words, answers))


def forms_of(tree: str) -> tuple[str, ...]:
    rows = (line.split("\t") for line in tree.split("\n"))
    return tuple(row[1] for row in rows if row[0].isdecimal())


def trained(target: str, setting: str, options: argparse.Namespace) -> dict[str, Any]:
    """The models of a setting, and the LAS that cross-validation gave it."""
    folder = options.folder.absolute() / f"{setting}{'-encoder' * options.encoder}-{target}"
    folder.mkdir(parents=True, exist_ok=True)
    keys = config_keys(target, "encoder" if options.encoder else "default", folder, alone=False)
    del keys["evaluate"]
    annotator, answers, (kind, _, size) = (
        Annotator(PANEL / f"targets/{target}-pool.conllu.gz"),
        folder / "given",
        setting.partition("-"),
    )
    count = int(size) if size.isdecimal() else len(annotator.trees)
    if kind in ("words", "corpus", "suggested"):
        first = FinishedRun.at(trained(target, "none", options)["folder"])
    if kind in ("words", "corpus"):
        sheet = suggested_words(first, count, str(annotator.pool) if kind == "words" else None)
        answers.write_text(annotator.filled_in(sheet), "utf-8")
        keys["wordlist"] = {"file": str(answers)}
    elif kind != "none":
        if kind == "suggested":
            trees = annotator.corrected(suggested_trees(first, count, str(annotator.pool)))
        else:
            trees = annotator.at_random(count) if kind == "random" else annotator.spaced(count)
        answers.write_text(trees, "utf-8")
        keys["sample"] = {"train": str(answers)}
    if kind == "alone":
        return {"parser.model": xproj.train(answers)}
    cache = options.cache or options.folder.absolute() / "cache"
    result = xproj.run(keys, folder / "out", cache=cache, master=options.master)
    validation = result.metrics.get("sample", {}).get("cross_validation") or {}
    return {
        "folder": result.folder,
        "parser.model": result.model,
        "encoder.model": result.encoder_model,
        "cross-validated": (validation.get("after") or {}).get("las"),
    }


def measure(target: str, setting: str, options: argparse.Namespace) -> dict[str, float]:
    made, gold = (
        trained(target, setting, options),
        PANEL / f"targets/{target}-{options.on}.conllu.gz",
    )
    trees = load_conllu(gold)
    words = trees.without_trees().without_tags()
    scores = score(trees, made["parser.model"].annotate(words))
    figures = {"LAS": scores.las, "UAS": scores.uas, "tags": scores.tags}
    if better := made.get("encoder.model"):
        figures["LAS of encoder.model"] = score(trees, better.annotate(words)).las
    if made.get("cross-validated"):
        figures["cross-validated LAS"] = made["cross-validated"]
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("settings", nargs="*", default=SETTINGS)
    parser.add_argument("--on", choices=("dev", "test"), default="test")
    parser.add_argument("--targets", nargs="+", choices=TARGETS, default=TARGETS)
    parser.add_argument("--encoder", action="store_true")
    parser.add_argument("--cache", type=Path)
    parser.add_argument("--master", default="local[*]")
    options = parser.parse_args()
    print(
        "| |", " | ".join(options.targets), "| mean |\n|---|" + "--:|" * (len(options.targets) + 1)
    )
    for setting in options.settings:
        rows = defaultdict(list)
        for target in options.targets:
            figures = measure(target, setting, options)
            print(setting, target, json.dumps(figures), file=sys.stderr, flush=True)
            for name, figure in figures.items():
                rows[name].append(figure)
        for name, row in rows.items():
            print(f"| {setting}: {name} |", " | ".join(f"{x:.1f}" for x in (*row, mean(row))), "|")


if __name__ == "__main__":
    main()
