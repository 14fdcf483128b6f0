"""The tail, the panel or the whole atlas in one job. See docs/results.md.

    python -m benchmarks.atlas FOLDER [--set tail] [--on dev] [--targets wo gv] [--keys TOML]

But on the panel, a run sees the bare text of its dev and test sets, as [monolingual] text.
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
from xproj.formats.treebanks.tokens import read_tokens, text_of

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


# The atlas's groups that are too close for one to be left out of a fit without the other.
_FAMILIES = (
    ("Romance", "Italic", "French-based", "Constructed"),
    ("Slavic", "Baltic"),
    ("Indic", "Iranian"),
    ("Finnic", "Ugric"),
    ("Malayic", "Javanese"),
    ("Dravidian", "South-Central Dravidian"),
    ("Semitic", "West Chadic", "Berber"),
    ("Atlantic", "Bantu"),
    ("Munduruku", "Maweti-Guarani"),
)


def families() -> dict[str, str]:
    """Of Indo-European, each branch counts as one."""
    names = {group: family[0] for family in _FAMILIES for group in family}
    rows = (line.split("\t") for line in (DATA / "atlas/languages.tsv").read_text().splitlines())
    return {row[0]: names.get(row[2], row[2]) for row in rows} | {"mt": "Semitic"}


def bare_text(*treebanks: Path | str) -> str:
    lines = (
        line
        for each in treebanks
        for line in gzip.decompress(Path(each).read_bytes()).decode().split("\n")
    )
    return "".join(f"{line[8:].strip()}\n" for line in lines if line.startswith("# text ="))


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
        texts[0] = atlas / "text/nt.{language}.txt.gz" if candidates else texts[0]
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
    text = "".join(f"{text_of(tokens)}\n" for tokens in read_tokens(gold))  # one lacks `# text`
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
    if options.set == "atlas" and keys["monolingual"]["text"]:
        raw = options.folder.absolute().with_name("atlas-raw")
        raw.mkdir(parents=True, exist_ok=True)
        for code in set(keys["targets"]) - set(TAIL):
            treebanks = (DATA / f"atlas/{part}/{code}.conllu.gz" for part in ("trees", "test"))
            (raw / f"{code}.txt").write_text(bare_text(*treebanks), "utf-8")
        keys["monolingual"]["text"] = [keys["monolingual"]["text"], raw / "{language}.txt"]
    job = xproj.run(keys, options.folder, cache=options.cache, master=options.master)
    print_figures(options.folder, job.summary.to_pylist())


def print_figures(job: Path, rows: list[dict]) -> None:
    results = {}
    for row in (row for row in rows if row["las"] is not None):
        folder = job / "languages" / row["language"]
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
