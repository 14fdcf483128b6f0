import pyarrow as pa

from xproj.formats.contracts.treebank import TREEBANK
from xproj.formats.tables.table import SHARD_SENTENCES, Table, write_table
from xproj.trees.sentences import Sentence, Sentences


def test_a_table_is_copied_when_a_batch_ends_with_a_shard(tmp_path):
    trees = Sentences.of([Sentence(["a"])] * (SHARD_SENTENCES + 1)).to_arrow()
    scores = pa.array([None, *[0.5] * SHARD_SENTENCES])
    write_table(tmp_path, TREEBANK, [pa.table(trees).append_column("score", scores)])
    table = Table(str(tmp_path / TREEBANK.name), TREEBANK, "as a stage's, which is kept decoded")
    assert write_table(tmp_path / "copy", TREEBANK, table.batches()) == len(trees)
