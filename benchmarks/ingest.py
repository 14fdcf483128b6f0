"""Ingest on one core and on two: `python -m benchmarks.ingest FOLDER`. See docs/speed.md.

The corpus is 600,000 Europarl pairs twice over, as one file a language and as ten. Each timing is
a process of its own, held to its cores, with Spark and its workers already started.
"""

import lzma
import os
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from statistics import median

from benchmarks.prepared import DATA
from xproj.config.bitext import Bitext
from xproj.formats.storage.folders import remove
from xproj.pipeline.corpus.text import read_text
from xproj.pipeline.store import Store
from xproj.spark.workers import SparkWorkers

LANGUAGES, FILES, ROUNDS = ("en", "fr"), 10, 3
LAYOUTS = {"ten files a language": "part-*", "one file a language": "whole"}


def write_corpus(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for code in LANGUAGES:
        with lzma.open(DATA / f"europarl-fr/europarl.fr-en.{code}.xz") as stream:
            lines = stream.readlines() * 2
        (folder / f"whole.{code}").write_bytes(b"".join(lines))
        size = len(lines) // FILES
        for n in range(FILES):
            (folder / f"part-{n}.{code}").write_bytes(b"".join(lines[n * size : (n + 1) * size]))


def seconds_on(cores: int, folder: Path) -> dict[str, float]:
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])
    workers, times = SparkWorkers(f"local[{cores}]"), {}
    workers.map(abs, range(cores))
    for layout, name in LAYOUTS.items():
        bitext, rounds = Bitext(**{code: folder / f"{name}.{code}" for code in LANGUAGES}), []
        for _ in range(ROUNDS):
            remove(folder / "out")
            started = time.perf_counter()
            store = Store(str(folder / "out"), workers)
            store.each(partial(read_text, store, bitext), LANGUAGES)
            rounds.append(time.perf_counter() - started)
        times[layout] = median(rounds)
    return times


def main() -> None:
    folder, times = Path(sys.argv[1]).absolute(), []
    write_corpus(folder)
    for cores in (1, 2):
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            times.append(process.submit(seconds_on, cores, folder).result())
    print("| | one core | two | gain |\n|---|--:|--:|--:|")
    for layout in LAYOUTS:
        one, two = (each[layout] for each in times)
        print(f"| {layout} | {one:.1f} s | {two:.1f} s | {one / two:.2f}x |")


if __name__ == "__main__":
    main()
