"""Where a run keeps its stages, with the workers that make them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar

from xproj.base.progress import log, quietly
from xproj.formats.tables.contract import Contract
from xproj.formats.tables.table import Rows, Table, write_table
from xproj.pipeline.engine.cache import Stage
from xproj.pipeline.engine.stages import Engine
from xproj.shards.mapping import map_shards
from xproj.shards.tasks import Output
from xproj.shards.workers import IN_PROCESS, Workers

One = TypeVar("One")
Other = TypeVar("Other")

FEW_SENTENCES = 50_000  # a Bible has fewer. One task can take them all


class Store(Engine):
    unkeyed = (*Engine.unkeyed, "xproj.config.root", "xproj.spark")

    def __init__(
        self,
        cache: str,
        workers: Workers = IN_PROCESS,
        history: str | None = None,
        threads: int = 1,
        cores: int = 1,
    ) -> None:
        """A stage may use so many `threads`, and `cores` stages of this process run at once."""
        super().__init__(cache, history, workers)
        self.threads, self.cores = threads, cores
        self.checkpoints = workers is not IN_PROCESS  # a task's parsers are too quick to need any

    def table(
        self, name: str, contract: Contract, rows: Callable[[], Iterable[Rows]], /, **inputs: Any
    ) -> Table:
        """A stage that streams these rows into a table."""
        stage = self.stage(name, lambda folder: write_table(folder, contract, rows()), **inputs)
        return stage.table(contract)

    def sharded(
        self, name: str, work: Callable[..., Output], tables: Mapping[str, Table], /, **given: Any
    ) -> Stage[dict[str, int]]:
        """A stage that calls `work(rows, **given)` on each shard. Its facts are the counts."""

        def build(folder: str) -> dict[str, int]:
            return dict(map_shards(self.workers, folder, partial(work, **given), tables))

        return self.stage_with(dict[str, int], name, build, **tables, **given)

    def in_parts(
        self, name: str, build: Callable[[str, str], object], parts: Sequence[str], /, **inputs: Any
    ) -> dict[str, Stage[None]]:
        """One stage to the user, whose parts are each kept: `build(part, folder)` makes one."""
        engine = Engine(self.cache, None, self.workers)
        engine.unkeyed, engine.fingerprints = self.unkeyed, self.fingerprints
        with quietly(), self.listening():
            made = {p: engine.stage(name, partial(build, p), part=p, **inputs) for p in parts}
        seconds = round(sum(stage.seconds for stage in made.values()), 2)
        key, reused = self.fingerprints.of(made), all(stage.reused for stage in made.values())
        log(f"{name}: reused" if reused else f"{name}: done in {seconds:.1f} s")
        self._record(
            self.stages, (name, Stage(key, made[parts[0]].folder, None, seconds, reused)), key
        )
        return made

    def workers_for(self, table: Table) -> Workers:
        """For light work, which on a small table is done before a job would have started."""
        return IN_PROCESS if len(table) <= FEW_SENTENCES else self.workers

    def both(self, one: Callable[[], One], other: Callable[[], Other]) -> tuple[One, Other]:
        """Two pieces of work, side by side if this process has the cores."""
        works: list[Callable[[], Any]] = [one, other]
        results = self.each(lambda work: work(), works, self.cores)
        return results[one], results[other]
