"""Projected trees with a row for each sentence, where a verse held several."""

import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Ints
from xproj.formats.contracts.treebank import TREEBANK
from xproj.formats.tables.table import Table, write_table
from xproj.pipeline.run import Run
from xproj.projection.filters import coverage
from xproj.tokeniser.roles import Role, default_role
from xproj.trees.sentences import UNKNOWN, Sentences
from xproj.trees.splitting import split_at_stops


def split_trees(run: Run, treebank: Table) -> Table:
    """On the driver, since [selection] has bounded the treebank."""

    def build(folder: str) -> None:
        write_table(folder, TREEBANK, map(_split, treebank.batches()))

    return run.stage("split", build, treebank=treebank).table(TREEBANK)


def sentences_of_verses(verses: Sentences) -> tuple[Sentences, Ints]:
    """With the verse of each."""
    signs = (form for form in pc.unique(verses.forms).to_pylist() if len(form) == 1 and form != "…")
    stops = "".join(sign for sign in signs if default_role(sign) & Role.STOP)
    return split_at_stops(verses, stops or ".")


def _split(rows: pa.Table) -> pa.RecordBatch:
    sentences, of_row = sentences_of_verses(Sentences.from_arrow(rows))
    shares, is_kept = pa.array(coverage(sentences)), sentences.heads != UNKNOWN
    table = sentences.to_arrow().append_column("coverage", shares)
    table = table.append_column(
        "score", pc.coalesce(rows["score"].take(of_row).combine_chunks(), shares)
    )
    for name, none in (("votes", 0), ("sources", "")):
        values = pc.if_else(is_kept, pc.list_flatten(rows[name]).combine_chunks(), none)
        table = table.append_column(name, sentences.list_column(values))
    return table
