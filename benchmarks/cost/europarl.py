"""The default recipe from English and raw Europarl alone, with no French annotation.

python -m benchmarks.cost.europarl FOLDER [--pairs 60000 600000]
"""

import argparse
import json
import shutil
import sys
from collections import defaultdict
from itertools import islice
from pathlib import Path

from benchmarks.corpora import DATA, UDT
from benchmarks.cost.process_tree import Usage, measure
from benchmarks.tables import print_table
from xproj.formats.text.decoding import read_lines

ROLES = ("driver", "driver JVM", "Python worker")
_LEAST_SHARE = 0.04  # of the time; the shorter stages are added up


def run(folder: Path, pairs: int) -> dict[str, Usage]:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for code in ("en", "fr"):
        lines = islice(read_lines(f"{DATA}/europarl-fr/europarl.fr-en.{code}.xz"), pairs)
        (folder / f"{code}.txt").write_text("".join(f"{line}\n" for line in lines), "utf-8")
    command = [sys.executable, "-m", "xproj.cli", "run", "--master", "local[2]"]
    command += ["--source", "en", "--source-text", f"{folder}/en.txt", "--treebank", UDT["en"]]
    command += ["--target", "fr", "--target-text", f"{folder}/fr.txt", "--out", f"{folder}/out"]
    command += ["--test", f"{DATA}/udt/fr-universal-test.conll"]
    return measure(command, log=folder / "log")


def cells(usage: Usage) -> list[object]:
    share = usage.driver_cpu_seconds / max(usage.cpu_seconds, 0.01)
    peaks = "/".join(str(usage.megabytes[role]) for role in ROLES)
    return [round(usage.seconds), round(usage.cpu_seconds), f"{share:.0%}", peaks]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--pairs", type=int, nargs="+", default=[60_000, 600_000])
    options, scores = parser.parse_args(), []
    for pairs in options.pairs:
        stages = run(folder := options.folder.absolute() / str(pairs), pairs)
        total, shown = sum(stages.values(), Usage()), defaultdict(Usage)
        for name, usage in stages.items():
            shown[name if usage.seconds > _LEAST_SHARE * total.seconds else "others"] += usage
        shown |= {"others": shown.pop("others", Usage()), "all": total}
        header = f"{pairs:,} pairs", "seconds", "CPU seconds", "driver's share", "peak MB"
        print_table(header, ([name, *cells(usage)] for name, usage in shown.items()))
        metrics = json.loads((folder / "out/metrics.json").read_text())
        keys = "uas", "uas_predicted_tags", "tag_accuracy"
        scores.append([f"{pairs:,}", *(metrics[key] for key in keys)])
    print_table(["pairs", "UAS on gold tags", "UAS on its own tags", "tags"], scores)


if __name__ == "__main__":
    main()
