"""eBible's Testaments in one job, from the panel's nine sources.

    python -m benchmarks.cost.ebible FOLDER [--targets aau acf] [--release COMMIT]

`--release` names a version with no `targets`. A loop over that is then timed too, on the same
Testaments. Each version first learns one other Testament, so that its sources are cached.
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path
from statistics import median
from typing import Any

import pyarrow.parquet as pq

from benchmarks.corpora import DATA, NINE
from benchmarks.cost.process_tree import Usage, measure
from benchmarks.tables import print_table

HERE, FIRST = Path(__file__).parents[2], "zpu"
SOURCES = {code: str(DATA / f"atlas/text/nt.{code}.txt.gz") for code in NINE}
TREEBANKS = {code: str(DATA / f"panel/sources/{code}.conllu.gz") for code in NINE}


def toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {toml(each)}" for key, each in value.items()) + "}"
    return f"[{', '.join(map(toml, value))}]" if isinstance(value, list) else json.dumps(value)


def xproj(checkout: Path, log: Path, *words: object) -> Usage:
    command = [sys.executable, "-m", "xproj.cli", *map(str, words)]
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    return sum(measure(command, log, env=environment, cwd=checkout).values(), Usage())


def run(keys: dict, out: Path, cache: Path, checkout: Path) -> Usage:
    out.parent.mkdir(parents=True, exist_ok=True)
    config, keys = out.with_suffix(".toml"), keys | {"treebanks": TREEBANKS}
    config.write_text("".join(f"{key} = {toml(value)}\n" for key, value in keys.items()))
    return xproj(checkout, out.with_suffix(".log"), "run", config, "--out", out, "--cache", cache)


def alone(code: str, folder: Path, checkout: Path) -> Usage:
    (text,) = DATA.glob(f"ebible/{code}-*")
    keys = {"target": code, "bitext": [SOURCES | {code: str(text)}]}
    return run(keys, folder / code, folder / "cache", checkout)


def unpacked(commit: str, folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    archive = subprocess.check_output(["git", "archive", commit], cwd=HERE)
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return folder


def parsing_seconds(run: Path, text: Path, checkout: Path) -> float:
    words = "parse", text, "--model", run / "parser.model", "--output", text.with_suffix(".conllu")
    return min(xproj(checkout, text.with_suffix(".log"), *words).cpu_seconds for _ in range(2))


def costs(usage: Usage, models: list[Path]) -> list[object]:
    sizes = [(each / "parser.model").stat().st_size / 1e6 for each in models]
    each = (total / len(models) for total in (usage.seconds, usage.cpu_seconds))
    peaks = ", ".join(f"{role} {size:,}" for role, size in usage.megabytes.most_common(3))
    return [*each, f"{median(sizes):.1f}, at most {max(sizes):.1f}", peaks]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--targets", nargs="+", help="left out: all that have no treebank")
    parser.add_argument("--release")
    parser.add_argument("--cache", type=Path, help="left out: in FOLDER")
    options = parser.parse_args()
    folder = options.folder.absolute()
    cache = (options.cache or folder / "cache").absolute()
    bitext = [SOURCES | {"each": str(DATA / "ebible/{language}-*.txt.xz")}]
    if options.release:
        run({"targets": [FIRST], "bitext": bitext}, folder / "first", cache, HERE)
    job = run({"targets": options.targets or "all", "bitext": bitext}, folder / "job", cache, HERE)
    rows = pq.read_table(folder / "job/summary.parquet").to_pylist()
    codes = [row["language"] for row in rows if row["status"] == "ok"]
    runs = [folder / "job/languages" / code for code in codes]
    header = [
        f"{len(codes)} Testaments",
        "seconds each",
        "CPU seconds each",
        "model, MB",
        "peak MB",
    ]
    table = [[f"one job, {job.seconds / 60:.1f} minutes", *costs(job, runs)]]
    if options.release:
        old, loop = unpacked(options.release, folder / "release"), folder / "loop"
        alone(FIRST, loop, old)
        usage = sum((alone(code, loop, old) for code in codes), Usage())
        table.append([f"a loop over {options.release}", *costs(usage, [loop / c for c in codes])])
        verses = pq.read_table(folder / f"job/parsed/language={codes[0]}")["text"].to_pylist()
        (text := folder / "text.txt").write_text("\n\n".join(verses * 3), "utf-8")
        header.append("CPU seconds to parse one thrice")
        table[0].append(parsing_seconds(runs[0], text, HERE))
        table[1].append(parsing_seconds(loop / codes[0], text, old))
        shares = job.seconds / usage.seconds, job.cpu_seconds / usage.cpu_seconds
        table.append(["the job's share", *(f"{each:.0%}" for each in shares), "", "", ""])
    print_table(header, table)
    for row in (row for row in rows if row["error"]):
        print(f"{row['language']} failed: {row['error']}", file=sys.stderr)


if __name__ == "__main__":
    main()
