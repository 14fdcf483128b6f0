"""The tail, the panel or the whole atlas in one job.

    python -m benchmarks.accuracy.atlas FOLDER [--set tail] [--on dev] [--keys TOML]

But on the panel, a run sees the bare text of its dev and test sets, as [monolingual] text.
"""

import argparse
import json
import tomllib
from pathlib import Path

import xproj
from benchmarks.corpora import DATA, TAIL, atlas_keys, bare_text
from benchmarks.tables import print_by_language
from xproj.commands.eval import score_files
from xproj.commands.parse import parse_file
from xproj.config.recipes import merged
from xproj.formats.treebanks.tokens import read_tokens, text_of

_ON_GOLD_WORDS = {
    "LAS on gold words": "las_predicted_tags",
    "UAS on gold words": "uas_predicted_tags",
    "tags on gold words": "tag_accuracy",
    "LAS given gold tags": "las",
}


def raw_text_of(gold: Path | str) -> str:
    return "".join(f"{text_of(tokens)}\n" for tokens in read_tokens(gold))  # one lacks `# text`


def figures_of(run: Path) -> dict[str, float]:
    metrics = json.loads((run / "metrics.json").read_text())
    (gold,) = metrics["config"]["evaluate"]["test"]
    (run / ".raw.txt").write_text(raw_text_of(gold), "utf-8")
    parsed = parse_file(xproj.load_model(run / "parser.model"), run / ".raw.txt", "lines")
    (run / ".raw.conllu").write_text("".join(parsed), "utf-8")
    raw = score_files(gold, run / ".raw.conllu", False, None)
    figures = {"LAS from raw text": raw["las"], "word F1": raw["word_f1"]}
    figures |= {name: metrics[key] for name, key in _ON_GOLD_WORDS.items()}
    if encoder := metrics.get("encoder"):
        figures["the encoder alone"] = encoder["alone"]["las_predicted_tags"]
        figures["the better model"] = (encoder["model"] or metrics)["las_predicted_tags"]
        figures["trust, %"] = 100 * encoder["weight"]
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--set", choices=("tail", "panel", "atlas"), default="tail")
    parser.add_argument("--on", choices=("dev", "test"), default="test")
    parser.add_argument("--targets", nargs="+", help="left out: all of the set")
    parser.add_argument("--candidates", action="store_true", help="the atlas, and not the nine")
    parser.add_argument("--keys", default="", help="more config keys, as TOML")
    parser.add_argument("--rows", nargs="+", help="only the figures whose names have these words")
    parser.add_argument("--cache", type=Path, help="left out: in FOLDER")
    parser.add_argument("--master")
    options = parser.parse_args()
    keys = atlas_keys(options.set, options.on, options.candidates)
    keys = merged(keys, tomllib.loads(options.keys))
    keys["targets"] = options.targets or keys["targets"]
    if options.set == "atlas" and keys["monolingual"]["text"]:
        raw = options.folder.absolute().with_name("atlas-raw")
        raw.mkdir(parents=True, exist_ok=True)
        for code in set(keys["targets"]) - set(TAIL):
            treebanks = (DATA / f"atlas/{part}/{code}.conllu.gz" for part in ("trees", "test"))
            (raw / f"{code}.txt").write_text(bare_text(*treebanks), "utf-8")
        keys["monolingual"]["text"] = [keys["monolingual"]["text"], raw / "{language}.txt"]
    job = xproj.run(keys, options.folder, cache=options.cache, master=options.master)
    if job.errors:
        raise SystemExit(str(job.errors))
    figures = {
        code: {
            name: figure
            for name, figure in figures_of(options.folder / "languages" / code).items()
            if any(words in name for words in options.rows or [""])
        }
        for code in keys["targets"]
    }
    print_by_language(figures)


if __name__ == "__main__":
    main()
