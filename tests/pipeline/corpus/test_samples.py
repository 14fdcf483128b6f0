import numpy as np
import pytest

from xproj.formats.contracts.tokens import TOKENS
from xproj.formats.tables.table import Table, write_table
from xproj.pipeline.corpus.samples import sample_of


@pytest.mark.parametrize("wanted", [10, 300, 11_000, 50_000])
def test_a_sample_comes_from_all_along_the_corpus(tmp_path, wanted):
    count = 20_000
    rows = {"sentence_id": range(count), "forms": [["a", "b"]] * count, "length": [2] * count}
    write_table(tmp_path, TOKENS, [rows])
    table = Table(str(tmp_path / "tokens"), TOKENS)
    spread = np.concatenate([batch["sentence_id"] for batch in table.spread(wanted)])
    for ids in (sample_of(table, 2 * wanted).ids, spread):
        fifths = np.bincount(ids * 5 // count, minlength=5)
        assert fifths == pytest.approx([min(wanted, count) / 5] * 5, rel=0.01)
