"""Files that an earlier release wrote from the tests' made-up corpora. Never write them again."""

import json
import lzma
from pathlib import Path

import conllu
import numpy as np
import pyarrow.parquet as pq
import pytest

from tests.annotated_corpus import gold
from tests.toy import written
from xproj import Sentence, load_model, read_treebank
from xproj.commands.export import exported
from xproj.commands.finished_run import FinishedRun
from xproj.commands.inspect import inspected
from xproj.trees.sentences import Sentences

FORMAT_1, FORMAT_2, FORMAT_3 = (Path(__file__).parent / f"format-{n}" for n in (1, 2, 3))


def test_a_model_of_format_1_parses_and_scores_as_it_did(tmp_path):
    content = lzma.decompress((FORMAT_1 / "fr.model.xz").read_bytes())
    model = load_model(written(tmp_path / "model", content))
    then = json.loads((FORMAT_1 / "fr.json").read_text("utf-8"))
    parsed = model.parse(then["text"])
    assert parsed == [Sentence(*columns) for columns in then["sentences"]]
    # A change to one feature's meaning or hash would seldom show in the trees.
    scores = model.parser.k_best(Sentences.of(parsed), 3).scores
    np.testing.assert_allclose(scores, then["scores"], rtol=0, atol=1e-4)


def test_a_treebank_of_format_1_is_read_whole():
    kept = [sentence for number, sentence in enumerate(gold("xx", 8)) if number % 4 != 3]
    assert list(read_treebank(FORMAT_1 / "treebank")) == kept


@pytest.mark.parametrize("folder", [FORMAT_2, FORMAT_3], ids=lambda folder: folder.name)
def test_a_later_model_annotates_as_it_did(tmp_path, folder):
    """The demo's, with a CRF, a learnt tokeniser, a word list, lemmas and features. Format 3 has
    packed weights, letter rules and UD's rules too."""
    content = lzma.decompress((folder / "fr.model.xz").read_bytes())
    model = load_model(written(tmp_path / "model", content))
    then = json.loads((folder / "fr.json").read_text("utf-8"))
    parsed = model.parse(then["text"])
    assert [[*each, each.lemmas, each.features] for each in parsed] == then["sentences"]
    scores = model.parser.k_best(Sentences.of(parsed), 3).scores
    np.testing.assert_allclose(scores, then["scores"], rtol=0, atol=1e-4)


def test_a_run_folder_of_release_0_2_is_exported_and_inspected_as_it_was():
    run = FinishedRun.at(str(FORMAT_2 / "run"))
    then = conllu.parse((FORMAT_2 / "run.conllu").read_text("utf-8"))
    now = conllu.parse("".join(exported(run, revised=True)))
    assert [(list(tree), tree.metadata) for tree in now] == [
        (list(tree), tree.metadata) for tree in then
    ]
    (example,) = inspected(run, 1, [3], None, None, None)
    assert (example.reason, len(example.sources[0].words)) == ("low_coverage", 6)


def test_a_job_of_release_0_3_is_exported_and_read_as_it_was():
    run = FinishedRun.at(str(FORMAT_3 / "job/languages/fr"))
    assert "".join(exported(run, revised=True)) == (FORMAT_3 / "job.conllu").read_text("utf-8")
    (row,) = pq.read_table(FORMAT_3 / "job/summary.parquet").to_pylist()
    parsed = run.parsed().sentences()
    assert (len(parsed), parsed.words) == (row["parsed_sentences"], row["parsed_words"])
