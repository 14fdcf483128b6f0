"""The tail, the panel or the whole atlas in one job. See docs/results.md.

    python -m benchmarks.atlas FOLDER [--set tail] [--on dev] [--targets wo gv] [--keys TOML]

A run of the tail sees the bare text of its dev and test sets, as [monolingual] text.
"""

import argparse
import gzip
import json
import os
import tomllib
from pathlib import Path
from statistics import mean
from typing import Any

import xproj
from xproj.commands.eval import score_files
from xproj.commands.parse import parse_file
from xproj.config.recipes import merged

DATA = Path(os.environ.get("XPROJ_DATA", "../shared/data")).absolute()
NINE = ("en", "de", "fr", "es", "sv", "fi", "ru", "ko", "hi")
PANEL = ("gv", "wo", "mt", "cy", "ug", "ta", "fa", "hu", "id", "lv")
TAIL = ("gv", "wo", "nhi", "apu", "myu", "sab", "ha", "ht", "kab", "jv", "xnr", "br")
_FIGURES = {
    "LAS": "las_predicted_tags",
    "UAS": "uas_predicted_tags",
    "tags": "tag_accuracy",
    "LAS given gold tags": "las",
    "CPU seconds": "cpu_seconds",
}


def config_keys(languages: str, on: str, candidates: bool) -> dict[str, Any]:
    atlas, panel = DATA / "atlas", DATA / "panel"
    keys: dict[str, Any] = {
        "treebanks": {"each": panel / "sources/{language}.conllu.gz"},
        "sources": NINE,
    }
    if candidates:
        keys = {"treebanks": {"each": atlas / "trees/{language}.conllu.gz"}}
    if languages == "panel":
        texts = [panel / f"text/{text}.{{language}}.txt.gz" for text in ("nt", "news")]
        gold, targets = panel / f"targets/{{language}}-{on}.conllu.gz", list(PANEL)
    else:
        texts = [atlas / "text/nt.{language}.txt.gz"]
        gold = atlas / ("trees" if on == "dev" else "test") / "{language}.conllu.gz"
        tested = (file.name.partition(".")[0] for file in sorted(atlas.glob("test/*")))
        others = [c for c in tested if c not in NINE and (atlas / f"text/nt.{c}.txt.gz").exists()]
        targets = list(TAIL) if languages == "tail" else others
        keys["monolingual"] = {"text": atlas / "raw/{language}.txt.gz"}
    # As `test`, since a dev set would be scored after each epoch too.
    keys |= {"targets": targets, "evaluate": {"test": gold}, "output": {"parsed": False}}
    return keys | {"bitext": [{"each": text} for text in texts]}


def from_raw_text(folder: Path, gold: str) -> dict[str, float]:
    with gzip.open(gold, "rt", encoding="utf-8") as lines:
        text = "".join(line[8:].lstrip() for line in lines if line.startswith("# text ="))
    (folder / ".raw.txt").write_text(text, "utf-8")
    model = xproj.load_model(folder / "parser.model")
    parsed = "".join(parse_file(model, folder / ".raw.txt", "lines"))
    (folder / ".raw.conllu").write_text(parsed, "utf-8")
    scores = score_files(gold, folder / ".raw.conllu", False, None)
    return {"LAS from raw text": scores["las"], "word F1 from raw text": scores["word_f1"]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--set", choices=("tail", "panel", "atlas"), default="tail")
    parser.add_argument("--on", choices=("dev", "test"), default="test")
    parser.add_argument("--targets", nargs="+", help="left out: all of the set")
    parser.add_argument("--candidates", action="store_true", help="the atlas, and not the nine")
    parser.add_argument("--keys", default="", help="more config keys, as TOML")
    parser.add_argument("--cache", type=Path, help="left out: in FOLDER")
    parser.add_argument("--master")
    options = parser.parse_args()
    keys = merged(
        config_keys(options.set, options.on, options.candidates), tomllib.loads(options.keys)
    )
    keys["targets"] = options.targets or keys["targets"]
    job = xproj.run(keys, options.folder, cache=options.cache, master=options.master)
    results = {}
    for row in (row for row in job.summary.to_pylist() if row["las"] is not None):
        folder = options.folder / "languages" / row["language"]
        (gold,) = json.loads((folder / "metrics.json").read_text())["config"]["evaluate"]["test"]
        figures = {name: row[key] for name, key in _FIGURES.items()}
        results[row["language"]] = (
            figures | from_raw_text(folder, gold) | {"MB": row["model_bytes"] / 1e6}
        )
    print("| |", " | ".join(results), "| mean |\n|---|" + "--:|" * (len(results) + 1))
    for name in next(iter(results.values()), ()):
        cells = [figures[name] for figures in results.values()]
        print(f"| {name} |", " | ".join(f"{each:.1f}" for each in cells), f"| {mean(cells):.2f} |")


if __name__ == "__main__":
    main()
