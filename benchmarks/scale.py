"""Five sources into Swedish at Europarl's size: time and memory per stage, and a plain join's.

    python -m benchmarks.scale FOLDER [SENTENCES ...]

The prepared sample is repeated under new ids. Spark gets a 2 GB driver and two executors of 2 GB
and one core each. FOLDER needs some 5 GB.
"""

import json
import os
import shutil
import sys
from pathlib import Path

import numpy as np
import pyarrow as pa

from benchmarks.prepared import DATA, prepared_keys
from benchmarks.process_tree import measure
from xproj.commands.run import run_config
from xproj.config.loader import make_config
from xproj.formats.contracts.alignments import ALIGNMENTS
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.table import Table, write_table
from xproj.pipeline.store import Store
from xproj.pipeline.target.assembly import parallel_corpus
from xproj.spark.scan import scan
from xproj.spark.workers import SparkWorkers

EUROPARL = 1_231_216
SIZES = (EUROPARL // 10, EUROPARL)
SOURCES = ("en", "de", "es", "fr", "it")
MASTER = "local-cluster[2,1,2048]"
RECIPE = {"recipe": "lacroix2016", "parser": {"epochs": 1}, "output": {"parsed": False}}
ROLES = ("driver", "driver JVM", "executor JVM", "Python worker")


def sample_tables(folder):
    """A whole run, so that the timed ones find their kernels compiled."""
    sample = make_config({**prepared_keys(DATA, "sv", SOURCES), **RECIPE, "evaluate": {}})
    run_config(sample, folder, master="local[1]")
    return parallel_corpus(sample, {}, Store(str(folder / "stages")))


def write_input(parallel, folder, sentences):
    for language, table in {"sv": parallel.target, **parallel.sources}.items():
        write_table(folder / language, ANNOTATED, repeated(table.read(), sentences))
    for language, links in parallel.links.items():
        write_table(folder / language, ALIGNMENTS, repeated(links.table.read(), sentences))


def repeated(rows, sentences):
    for start in range(0, sentences, len(rows)):
        ids = np.arange(start, min(start + len(rows), sentences))
        yield rows[: len(ids)].set_column(0, "sentence_id", pa.array(ids))


def run_xproj(folder):
    keys = {
        "target": "sv",
        "annotated": {code: f"{code}/annotated" for code in (*SOURCES, "sv")},
        "alignment": [{"languages": [s, "sv"], "forward": f"{s}/alignments"} for s in SOURCES],
    }
    run_config(make_config(keys | RECIPE, folder), folder / "out", master=MASTER)


def plain_join(folder):
    """Read the columns that projection reads, join them by id, and write them."""
    from pyspark.sql.functions import struct

    print("join: running", file=sys.stderr, flush=True)
    spark = SparkWorkers(MASTER).backend
    joined = scan(spark, Table(f"{folder}/sv/annotated", ANNOTATED).only("forms", "tags"))
    for source in SOURCES:
        trees = Table(f"{folder}/{source}/annotated", ANNOTATED).only("tags", "heads", "labels")
        for table in (trees, Table(f"{folder}/{source}/alignments", ALIGNMENTS)):
            columns = struct(*table.columns[1:]).alias(f"{source}_{table.contract.name}")
            side = scan(spark, table).select("sentence_id", columns)
            joined = joined.join(side, "sentence_id", "left")
    joined.write.parquet(str(folder / "joined"), compression="zstd")


def main(root, sizes):
    environment = {
        **os.environ,
        "PYSPARK_SUBMIT_ARGS": "--conf spark.executor.memory=2g pyspark-shell",
    }
    parallel = sample_tables(root / "sample")
    print("| sentences | stage | s | CPU s |", " | ".join(f"{role}, MB" for role in ROLES), "|")
    for sentences in sizes:
        folder = root / str(sentences)
        shutil.rmtree(folder, ignore_errors=True)
        write_input(parallel, folder, sentences)
        for job in ["run_xproj"] + ["plain_join"] * (sentences == max(sizes)):
            command = [sys.executable, "-m", __spec__.name, job, str(folder)]
            for stage, usage in measure(command, environment).items():
                cells = [f"{sentences:,}", stage, round(usage.seconds), round(usage.cpu_seconds)]
                cells += [usage.megabytes[role] or "" for role in ROLES]
                print("|", " | ".join(map(str, cells)), "|", flush=True)
        metrics = json.loads((folder / "out/metrics.json").read_text())
        print(f"kept {metrics['kept']:,} of {metrics['sentences']:,}")


if __name__ == "__main__":
    first, *rest = sys.argv[1:]
    if first in ("run_xproj", "plain_join"):
        globals()[first](Path(rest[0]))
    else:
        main(Path(first).absolute(), [int(size) for size in rest] or SIZES)
