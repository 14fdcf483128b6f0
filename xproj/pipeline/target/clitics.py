"""The target's endings that the sources have as words, and trees in which they are split off."""

from collections.abc import Sequence

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.table import Rows, Table
from xproj.pipeline.corpus.parallel import Parallel
from xproj.pipeline.corpus.samples import linked_sample
from xproj.pipeline.store import Store
from xproj.projection.clitics import Clitic, find_clitics, with_clitics_split
from xproj.projection.source_weights import FOR_TAGS, SourceWeights
from xproj.trees.corpus import spread_sentences

_SENTENCES = 10_000


def found_clitics(store: Store, parallel: Parallel, fit: SourceWeights) -> list[Clitic]:
    def build(folder: str) -> list[Clitic]:
        return find_clitics(linked_sample(parallel, _SENTENCES), fit.weights(FOR_TAGS))

    return store.stage_with(list[Clitic], "clitics", build, **parallel.aligned, fit=fit).facts


def trees_with_clitics(store: Store, treebank: Table, clitics: Sequence[Clitic]) -> Table:
    def rows() -> list[Rows]:
        trees = spread_sentences(treebank.corpus(), 2 * _SENTENCES)
        return [with_clitics_split(trees, clitics)[0].to_arrow()]

    return store.table("split-clitics", ANNOTATED, rows, treebank=treebank, clitics=clitics)
