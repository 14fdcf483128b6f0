"""The target's endings that the sources have as words, and trees in which they are split off."""

from collections.abc import Mapping, Sequence

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.table import Table, write_table
from xproj.pipeline.inputs.corpus_samples import linked_sample
from xproj.pipeline.parallel import Linked
from xproj.pipeline.run import Run
from xproj.projection.clitics import Clitic, find_clitics, with_clitics_split
from xproj.projection.source_weights import FOR_TAGS, SourceWeights
from xproj.trees.corpus import spread_sentences

_SENTENCES = 10_000


def found_clitics(
    run: Run,
    target: Table,
    trees: Mapping[str, Table],
    links: Mapping[str, Linked],
    fit: SourceWeights,
) -> list[Clitic]:
    if not run.config.consensus.clitics:
        return []

    def build(folder: str) -> list[Clitic]:
        return find_clitics(linked_sample(target, trees, links, _SENTENCES), fit.weights(FOR_TAGS))

    return run.stage_with(
        list[Clitic], "clitics", build, target=target, sources=trees, links=links, fit=fit
    ).facts


def trees_with_clitics(run: Run, treebank: Table, clitics: Sequence[Clitic]) -> Table:
    def build(folder: str) -> None:
        trees = spread_sentences(treebank.corpus(), 2 * _SENTENCES)
        write_table(folder, ANNOTATED, [with_clitics_split(trees, clitics)[0].to_arrow()])

    return run.stage("split-clitics", build, treebank=treebank, clitics=clitics).table(ANNOTATED)
