"""Learn from complete trees, then from ever sparser ones, completed (Rasooli and Collins 2015)."""

from dataclasses import replace
from math import ceil

import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.errors import InputError
from xproj.config.root import Config
from xproj.formats.contracts.treebank import TREEBANK
from xproj.formats.tables.table import Table
from xproj.pipeline.models.files import ModelFile, parser_in, perceptron_in
from xproj.pipeline.papers.steps.training import train_target
from xproj.pipeline.sources.prepared import Sources
from xproj.pipeline.store import Store
from xproj.pipeline.target.assembly import parallel_corpus
from xproj.pipeline.target.outcome import Outcome
from xproj.pipeline.target.projection import project_by_counts
from xproj.pipeline.target.selection import best_by, within_budget
from xproj.projection.density import dense
from xproj.shards.tasks import Output
from xproj.trees.sentences import Sentences


def learn(config: Config, sources: Sources, store: Store) -> Outcome:
    parallel, settings = parallel_corpus(config, sources, store), config.density
    projected = project_by_counts(store, parallel, config.projection, config.filter)
    projected = within_budget(store, projected, config.selection)
    store.done_with("project")
    if not len(complete := _complete_trees(store, projected.treebank)):
        cure = "Add parallel text or sources, or use lacroix2016, which learns from partial trees."
        raise InputError("no projected tree is complete, so the first round has no data", cure)
    trained = train_target(store, config, parallel, complete, name="train-round1")
    sizes, budget = [len(complete)], ceil(settings.share * projected.sentences)
    tables = {"trees": projected.treebank.only("forms", "tags", "heads", "labels")}
    for number, span in enumerate(settings.spans, 2):
        name, density = f"round{number}", (settings.min_coverage, span)
        completed = store.sharded(
            f"complete-{name}", _complete, tables, parser=trained, density=density
        )
        best = best_by(store, f"select-{name}", completed.table(TREEBANK), "score", budget)
        trained = train_target(store, config, parallel, complete, best, name=f"train-{name}")
        sizes.append(len(complete) + len(best))
    return Outcome(parser_in(trained), projected, facts={"trees_by_round": sizes})


def _complete_trees(store: Store, treebank: Table) -> Table:
    whole = (rows.filter(pc.field("coverage") == 1) for rows in treebank.batches())
    return store.table("select-complete", TREEBANK, lambda: whole, treebank=treebank)


def _complete(rows: dict[str, pa.Table], parser: ModelFile, density: tuple[float, int]) -> Output:
    """By constrained decoding. Each tree gets its `score` per word."""
    trees, perceptron = Sentences.from_arrow(rows["trees"]), perceptron_in(parser)
    trees = trees.take(dense(trees, *density))
    (heads,), (scores,) = perceptron.k_best(trees, 1, constrained=True)
    completed = perceptron.label(replace(trees, heads=heads)).to_arrow()
    return Output({TREEBANK: completed.append_column("score", pa.array(scores / trees.lengths))})
