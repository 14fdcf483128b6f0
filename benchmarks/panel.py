"""The panel: ten targets with a New Testament, some news and no annotation. See docs/results.md.

    python -m benchmarks.panel FOLDER [--variant NAME] [--on dev] [--targets wo mt] [--release DIR]

Every run is `xproj run` in a process of its own, on one stage cache. `--release` names a checkout
of another version, to measure that instead. Each corpus names all ten targets, so that they share
the sources' parses; with `--alone` it names one, as a user's does, which is the time to quote.
"""

import argparse
import gzip
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import mean
from typing import Any

PANEL = Path(os.environ.get("XPROJ_DATA", "../shared/data")).absolute() / "panel"
TARGETS = ("gv", "wo", "mt", "cy", "ug", "ta", "fa", "hu", "id", "lv")
SOURCES = ("en", "de", "fr", "es", "sv", "fi", "ru", "ko", "hi")
VARIANTS = ("default", "english", "testament", "monolingual", "encoder", "no-parallel")
ENCODER = "FacebookAI/xlm-roberta-base"
_METRICS = {"tags": "tag_accuracy", "UAS": "uas_predicted_tags", "LAS": "las_predicted_tags"}


def sentence_texts(treebank: Path) -> list[str]:
    with gzip.open(treebank, "rt", encoding="utf-8") as lines:
        return [line[8:].strip() for line in lines if line.startswith("# text =")]


def config_keys(target: str, variant: str, folder: Path, alone: bool) -> dict[str, Any]:
    sources = SOURCES[:1] if variant == "english" else SOURCES
    keys: dict[str, Any] = {
        "target": target,
        "treebanks": {code: str(PANEL / f"sources/{code}.conllu.gz") for code in sources},
        "bitext": [
            {
                code: str(file)
                for code in (*sources, *([target] if alone else TARGETS))
                if (file := PANEL / f"text/{text}.{code}.txt.gz").exists()
            }
            for text in (("nt",) if variant == "testament" else ("nt", "news"))
            if not alone or (PANEL / f"text/{text}.{target}.txt.gz").exists()
        ],
        "evaluate": {on: str(PANEL / f"targets/{target}-{on}.conllu.gz") for on in ("dev", "test")},
    }
    if variant == "monolingual":
        pool = sentence_texts(PANEL / f"targets/{target}-pool.conllu.gz")
        (folder / "pool.txt").write_text("\n".join(pool) + "\n", "utf-8")
        keys["monolingual"] = {"text": str(folder / "pool.txt")}
    if variant in ("encoder", "no-parallel"):
        keys["encoder"] = {"model": ENCODER}
    if variant == "no-parallel":
        keys["monolingual"] = {
            "text": [each[target] for each in keys.pop("bitext") if target in each]
        }
    return keys


def toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {toml(each)}" for key, each in value.items()) + "}"
    return f"[{', '.join(map(toml, value))}]" if isinstance(value, list) else json.dumps(value)


def measure(target: str, options: argparse.Namespace) -> dict[str, float] | None:
    folder = options.folder.absolute() / f"{options.variant}-{target}"
    folder.mkdir(parents=True, exist_ok=True)
    keys = config_keys(target, options.variant, folder, options.alone)
    if "bitext" in keys and not any(target in corpus for corpus in keys["bitext"]):
        return None
    if options.source_words:
        keys["encoder"]["source_words"] = options.source_words
    gold = keys["evaluate"][options.on]
    keys["evaluate"] = {"test": gold}  # a dev set would be scored after each epoch too
    config = folder / "config.toml"
    config.write_text("".join(f"{key} = {toml(value)}\n" for key, value in keys.items()))

    def xproj(*arguments: object) -> str:
        checkout = str(options.release.absolute())
        with open(folder / "log", "a") as log:
            return subprocess.check_output(
                [sys.executable, "-m", "xproj.cli", *map(str, arguments)],
                cwd=checkout,
                env=os.environ | {"PYTHONPATH": checkout},
                stderr=log,
                text=True,
            )

    started, cache = time.perf_counter(), folder.parent / "cache"
    xproj("run", config, "--out", folder / "out", "--cache", cache, "--master", options.master)
    seconds = time.perf_counter() - started
    metrics = json.loads((folder / "out/metrics.json").read_text())
    text, parsed = folder / "text.txt", folder / "parsed.conllu"
    text.write_text("\n".join(sentence_texts(Path(gold))) + "\n", "utf-8")
    xproj("parse", text, "-m", folder / "out/parser.model", "--format", "lines", "-o", parsed)
    raw = json.loads(xproj("eval", gold, parsed, "--json"))
    figures = {name: metrics[key] for name, key in _METRICS.items()}
    if encoder := metrics.get("encoder"):
        figures["LAS of the encoder alone"] = encoder["alone"]["las_predicted_tags"]
        figures["LAS of the better model"] = (encoder["model"] or metrics)["las_predicted_tags"]
        figures["trust, in percent"] = 100 * encoder["weight"]
    return figures | {
        "word F1 from raw text": raw["word_f1"],
        "LAS from raw text": raw["las"],
        "LAS given gold tags": metrics["las"],
        "seconds": seconds,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--variant", choices=VARIANTS, default="default")
    parser.add_argument("--on", choices=("dev", "test"), default="test")
    parser.add_argument("--targets", nargs="+", choices=TARGETS, default=TARGETS)
    parser.add_argument("--release", type=Path, default=Path(__file__).parents[1])
    parser.add_argument("--source-words", type=int, help="with --variant encoder")
    parser.add_argument("--alone", action="store_true")
    parser.add_argument("--master", default="local[*]")
    options = parser.parse_args()
    results = {}
    for target in options.targets:
        if figures := measure(target, options):
            results[target] = figures
            print(target, json.dumps(figures), file=sys.stderr, flush=True)
    print("| |", " | ".join(results), "| mean |\n|---|" + "--:|" * (len(results) + 1))
    for name in next(iter(results.values()), ()):
        row = [figures[name] for figures in results.values()]
        print(f"| {name} |", " | ".join(f"{each:.1f}" for each in (*row, mean(row))), "|")


if __name__ == "__main__":
    main()
