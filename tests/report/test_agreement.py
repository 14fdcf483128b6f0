from dataclasses import replace

import numpy as np

from tests.report.corpus import aligned, chain
from xproj.formats.contracts.alignments import ALIGNMENTS, link_rows
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.contracts.treebank import TREEBANK
from xproj.formats.tables.table import Table, write_table
from xproj.parser.settings import ParserSettings
from xproj.parser.training import train_parser
from xproj.report.agreement import unseen_agreement
from xproj.report.run_tables import StoredSource
from xproj.trees.corpus import in_memory
from xproj.trees.sentences import Sentences


def test_only_sentences_outside_the_treebank_count(tmp_path):
    def table(name, contract, rows):
        write_table(tmp_path / name, contract, [rows])
        return Table(f"{tmp_path}/{name}/{contract.name}", contract)

    # The parser learns chains. In the last hundred trees, two of four words hang otherwise.
    text = [chain(list("abcd"))] * 200
    source = aligned(text[:100] + [text[0]._replace(heads=[0, 1, 1, 1])] * 100, text)
    trees = Sentences.of(text)
    parser = train_parser(in_memory(trees), ParserSettings(epochs=1))
    links = table("links", ALIGNMENTS, link_rows(trees.ids, source.forward))
    english = table("en", ANNOTATED, source.sentences.to_arrow())

    def agreement(kept, words=trees):
        target = table("xx", ANNOTATED, words.without_trees().to_arrow())
        treebank = table("kept", TREEBANK, trees.take(kept).to_arrow())
        return unseen_agreement(
            parser, target, {"en": StoredSource(english, links, False)}, treebank
        )

    assert agreement(np.arange(100)) == (50, 400)
    assert agreement(np.arange(100, 200)) == (100, 400)
    assert agreement(np.arange(190)) is None
    assert agreement(np.arange(200)) is None
    assert agreement(np.arange(100), replace(trees, tags=trees.without_trees().labels)) is None
