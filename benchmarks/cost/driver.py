"""The driver's own work on tables of 20,000 files, the number that 100 million sentences make.

    python -m benchmarks.cost.driver FOLDER [--files 20000] [--rows 1000]

Sentences have two words, so that the executors' work is short. A real file has 5,000 rows.
"""

import argparse
import io
import os
import time
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import psutil
import pyarrow as pa
import pyarrow.parquet as pq

from benchmarks.tables import print_table
from xproj.base.progress import quietly
from xproj.config.sections.selection import Selection
from xproj.formats.contracts.alignments import ALIGNMENTS
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.contracts.text import TEXT
from xproj.formats.contracts.treebank import DROPPED, TREEBANK
from xproj.formats.tables.manifest import footer_of, parts_in, write_manifest
from xproj.formats.tables.table import SHARD_SENTENCES, Table, part_name
from xproj.pipeline.corpus.blocks import FileSize
from xproj.pipeline.corpus.gaps import gaps_in
from xproj.pipeline.corpus.pairs import paired_rows
from xproj.pipeline.corpus.parallel import Linked, Parallel
from xproj.pipeline.corpus.samples import linked_pairs, linked_sample, sample_of
from xproj.pipeline.corpus.target_corpus import Corpus, TargetCorpus
from xproj.pipeline.corpus.text import Layout, Text
from xproj.pipeline.engine import checksums
from xproj.pipeline.output.folder import RunFolder, claimed
from xproj.pipeline.store import Store
from xproj.pipeline.target.projection import ProjectedTreebank
from xproj.pipeline.target.selection import within_budget
from xproj.projection.settings import ProjectionSettings
from xproj.projection.survey import Survey
from xproj.report.run_tables import RunTables
from xproj.report.search import find_rows
from xproj.shards.tasks import Output
from xproj.spark.workers import SparkWorkers

TREE = {"forms": ["a", "b"], "tags": ["DET", "NOUN"], "heads": [2, 0], "labels": ["det", "root"]}
ROWS = {
    ANNOTATED: TREE,
    ALIGNMENTS: {"forward_first": [0, 1], "forward_second": [0, 1]},
    TREEBANK: TREE | {"weights": [1, 1], "votes": [1, 1], "sources": ["en", "en"]},
}


def write_table(folder, contract, files, rows, **more):
    """One file's bytes, with other ids in each copy. To encode them all would take far longer."""
    marks = 0x5A6B7C6D00000000 + np.arange(rows)  # bytes that nothing else in the file has
    columns = {
        name: pa.repeat(value, rows) for name, value in ROWS.get(contract, {}).items()
    } | more
    columns |= {"sentence_id": marks, "coverage": (np.arange(rows) % 30 + 1) / 30}
    others = [name for name in contract.schema.names if name != "sentence_id"]
    plain = {"compression": dict.fromkeys(others, "zstd"), "use_dictionary": others}
    pq.write_table(contract.rows(columns), stream := io.BytesIO(), **plain)
    (table := Path(folder, contract.name)).mkdir(parents=True)
    for number in range(files):
        ids, content = number * SHARD_SENTENCES + np.arange(rows), stream.getvalue()
        for place in (slice(None), 0, -1):  # the column, and its least and greatest value
            content = content.replace(marks[place].tobytes(), ids[place].tobytes())
        (table / part_name(number)).write_bytes(content)


def text_of(store, folder, language, files, rows):
    """Each file has one empty line, which the other language has not."""
    lengths = np.random.default_rng(0).integers(5, 200, rows)
    lengths[ord(language[0]) % rows] = 0
    same = {"text": language, "reference": "", "tokenized": False, "file": language, "line": 1}
    columns = {name: pa.repeat(value, rows) for name, value in same.items()}
    write_table(folder, TEXT, files, rows, characters=lengths, **columns)
    table = Table(f"{folder}/{TEXT.name}", TEXT, language)
    write_manifest(
        table.folder, parts_in(table.folder), store.workers.map_files(footer_of, table.files)
    )
    size = FileSize(files * SHARD_SENTENCES, files * SHARD_SENTENCES)
    return Text(language, table, Layout(size.rows, (size,)), (language,))


def count(rows):
    return Output({}, {"rows": len(rows["words"])})


def main(folder, files, rows):
    workers, steps = SparkWorkers("local[2]"), {}
    workers.map(abs, [0])

    @contextmanager
    def timed(name):
        before = time.process_time()
        yield
        steps[name] = time.process_time() - before

    def build(to):
        os.renames(f"{folder}/written", to)

    for contract in ROWS:
        write_table(f"{folder}/written", contract, files, rows)
    store = Store(f"{folder}/stages", workers)
    with timed("manifests and checksums of three tables"):
        store.stage("tables", build)
    checksums._known.clear()  # as in a new process
    with timed("check them for reuse"):
        stage = Store(store.cache, workers).stage("tables", build)
    words, links, treebank = map(stage.table, ROWS)
    with timed("plan and run a stage that joins two"):
        counted = store.sharded("count", count, {"words": words.only(), "links": links.only()})
    assert counted.facts == {"rows": files * rows}
    ours, theirs = (text_of(store, f"{folder}/{c}", c, files, rows) for c in ("xx", "en"))
    with timed("pair two texts, and set aside their empty lines"):
        pairs = {"en": paired_rows(store, ours, theirs)}
        gaps = gaps_in(TargetCorpus(store, "xx", {0: Corpus(("en", "xx"), ours, pairs, 0, None)}))
    assert gaps.lost == 2 * files
    parallel = Parallel("xx", words, {"en": words}, {"en": Linked(links, False)}, None)
    with timed("three samples"):
        sample_of(words, 200_000)
        list(linked_sample(parallel, 5000))
        list(linked_pairs(parallel, "en", "intersection", 100_000))
    with timed("select 100,000 trees"):
        projected = ProjectedTreebank(parallel, treebank, (), (), len(treebank), {}, {}, Survey({}))
        selected = within_budget(store, projected, Selection(arcs=200_000))
    out, tables = f"{folder}/out", {TREEBANK: [selected.treebank], DROPPED: selected.dropped}
    with (
        timed("publish"),
        claimed(out),
        RunFolder(out, out).publishing(tables, "xx", words, workers),
    ):
        pass
    with timed("find the report's examples"):
        published = (Table(f"{out}/{each.name}", each) for each in tables)
        found = RunTables("xx", ProjectionSettings(), *published, {})
        for wanted in ({"reason": "over_budget"}, {"first_id": files * SHARD_SENTENCES // 2}):
            assert find_rows(found, 20, **wanted)
    steps[f"all; the driver holds {psutil.Process().memory_info().rss >> 20} MB"] = sum(
        steps.values()
    )
    header = f"{files:,} files a table", "the driver's CPU seconds"
    print_table(header, steps.items())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--files", type=int, default=20_000)
    parser.add_argument("--rows", type=int, default=1000)
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=options.folder) as scratch, quietly():
        main(Path(scratch).absolute(), options.files, options.rows)
