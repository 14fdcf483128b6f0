"""Projected and translated trees, in line with the word list and the sample's conventions."""

from collections.abc import Sequence

import pyarrow as pa
import pyarrow.compute as pc

from xproj.adaptation.conflicts import Conflicts, conflicts_of
from xproj.adaptation.corrections import corrected, relabelled, without_wrong_glosses
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.contracts.treebank import TREEBANK
from xproj.formats.tables.table import Table
from xproj.pipeline.models.files import ModelFile, perceptron_in, tagger_in
from xproj.pipeline.store import Store
from xproj.projection.filters import coverage
from xproj.projection.reasons import Headless
from xproj.tagger.listed import TagList
from xproj.trees.corpus import spread_sentences
from xproj.trees.sentences import Sentences

_SENTENCES_TO_COMPARE = 50_000


def corrected_treebank(
    store: Store,
    treebank: Table,
    listed: TagList,
    tagger: ModelFile | None,
    labeller: ModelFile | None,
) -> Table:
    """In one process, since [selection] has bounded the treebank."""

    def correct(rows: pa.Table) -> pa.Table:
        before = Sentences.from_arrow(rows)
        models = (
            tagger_in(tagger) if tagger else None,
            perceptron_in(labeller) if labeller else None,
        )
        after = corrected(before, listed, *models)
        lost, changed = after.heads != before.heads, pa.table(after.to_arrow())
        changed = changed.append_column("coverage", pa.array(coverage(after)))
        for name, value in (
            ("votes", 0),
            ("sources", ""),
            ("headless", Headless.REFUTED_BY_LIST.name.lower()),
        ):
            values = pc.if_else(lost, value, pc.list_flatten(rows[name]).combine_chunks())
            changed = changed.append_column(name, after.list_column(values))
        for name in ("score", "reference", "text"):
            changed = changed.append_column(name, rows[name])
        return changed

    inputs = {"treebank": treebank, "wordlist": listed, "tagger": tagger, "labeller": labeller}
    return store.table("correct", TREEBANK, lambda: map(correct, treebank.batches()), **inputs)


def corrected_glosses(
    store: Store, glossed: Sequence[Sentences], listed: TagList, labeller: ModelFile | None
) -> Table:
    def correct(trees: Sentences) -> pa.RecordBatch:
        trees = without_wrong_glosses(trees, listed)
        return (relabelled(trees, perceptron_in(labeller)) if labeller else trees).to_arrow()

    inputs = {"treebanks": glossed, "wordlist": listed, "labeller": labeller}
    return store.table("correct-translated", ANNOTATED, lambda: map(correct, glossed), **inputs)


def list_conflicts(
    store: Store, listed: TagList, tagged: Table, gold: Sentences | None
) -> Conflicts:
    def build(folder: str) -> Conflicts:
        corpus = tagged.only("forms", "tags").corpus()
        text = spread_sentences(corpus, _SENTENCES_TO_COMPARE)
        return conflicts_of(listed, text, gold)

    return store.stage_with(
        Conflicts, "conflicts", build, wordlist=listed, text=tagged, sample=gold
    ).facts
