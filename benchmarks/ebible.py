"""eBible's Testaments in one job, from the panel's nine sources. See docs/many-languages.md.

    python -m benchmarks.ebible FOLDER [--targets aau acf] [--release DIR]

`--release` names a checkout of a version with no `targets`. A loop over that is then timed too, on
the same Testaments. Each version first learns one other Testament, so that its sources are cached.
"""

import argparse
import os
import sys
from pathlib import Path
from statistics import median

import pyarrow.parquet as pq

from benchmarks.atlas import DATA, NINE
from benchmarks.panel import toml
from benchmarks.process_tree import Usage, measure

FIRST = "zpu"
SOURCES = {code: str(DATA / f"atlas/text/nt.{code}.txt.gz") for code in NINE}
TREEBANKS = {code: str(DATA / f"panel/sources/{code}.conllu.gz") for code in NINE}


def run(keys: dict, out: Path, cache: Path, checkout: Path) -> Usage:
    out.parent.mkdir(parents=True, exist_ok=True)
    config = out.with_suffix(".toml")
    keys |= {"treebanks": TREEBANKS}
    config.write_text("".join(f"{key} = {toml(value)}\n" for key, value in keys.items()))
    command = [
        sys.executable,
        "-P",
        "-m",
        "xproj.cli",
        "run",
        config,
        "--out",
        out,
        "--cache",
        cache,
    ]
    stages = measure(command, os.environ | {"PYTHONPATH": str(checkout)}, out.with_suffix(".log"))
    return sum(stages.values(), Usage())


def alone(code: str, folder: Path, cache: Path, checkout: Path) -> Usage:
    (text,) = DATA.glob(f"ebible/{code}-*")
    keys = {"target": code, "bitext": [SOURCES | {code: str(text)}]}
    return run(keys, folder / code, cache, checkout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--targets", nargs="+", help="left out: all that have no treebank")
    parser.add_argument("--release", type=Path)
    parser.add_argument("--cache", type=Path, help="left out: in FOLDER")
    parser.add_argument("--release-cache", type=Path, help="likewise")
    options = parser.parse_args()
    folder, here = options.folder.absolute(), Path(__file__).parents[1]
    cache = options.cache or folder / "cache"
    bitext = [SOURCES | {"each": str(DATA / "ebible/{language}-*.txt.xz")}]
    if options.release:
        run({"targets": [FIRST], "bitext": bitext}, folder / "first", cache, here)
    job = run({"targets": options.targets or "all", "bitext": bitext}, folder / "job", cache, here)
    rows = pq.read_table(folder / "job/summary.parquet").to_pylist()
    done = [row for row in rows if row["status"] == "ok"]
    usages = {"one job": job}
    if options.release:
        old = folder / "loop", options.release_cache or folder / "loop/cache", options.release
        alone(FIRST, *old)
        usages["a loop over the release"] = sum(
            (alone(row["language"], *old) for row in done), Usage()
        )
    print(
        f"| {len(done)} Testaments | seconds each | CPU seconds each | peak MB |\n|---|--:|--:|---|"
    )
    for name, usage in usages.items():
        peaks = ", ".join(f"{role} {size:,}" for role, size in usage.megabytes.most_common(3))
        each = (f"{total / len(done):.1f}" for total in (usage.seconds, usage.cpu_seconds))
        print("|", " | ".join([name, *each, peaks]), "|")
    for column in ("cpu_seconds", "model_bytes", "parsed_words"):
        values = [row[column] for row in done]
        print(f"{column}: median {median(values):,}, most {max(values):,}, sum {sum(values):,.0f}")
    for row in (row for row in rows if row["error"]):
        print(f"{row['language']}: {row['error']}")


if __name__ == "__main__":
    main()
