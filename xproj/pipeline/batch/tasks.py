"""What an executor does for one target. It is given plain values, and returns a few."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any, NamedTuple

from xproj.base.progress import collected_warnings, quietly
from xproj.config.root import Config
from xproj.config.usage import is_read, named_files, unread_keys
from xproj.formats.storage.files import exists, join, locate
from xproj.formats.storage.folders import read_json, write_json
from xproj.formats.storage.input_path import InputPath
from xproj.pipeline.batch.summary import Row, row_of
from xproj.pipeline.encoder.choice import chosen_encoder
from xproj.pipeline.engine.code import code_of
from xproj.pipeline.engine.fingerprint import Fingerprints
from xproj.pipeline.methods import check_own_files, needs_of
from xproj.pipeline.output.folder import METRICS, MODEL, RunFolder, claimed
from xproj.pipeline.run import run_target
from xproj.pipeline.sources.prepared import Books, Sources
from xproj.pipeline.store import Store
from xproj.shards.workers import IN_PROCESS, Workers

_FINISHED = ".xproj-finished"


class Wants(NamedTuple):
    books: Books
    sentences: int


@dataclass(frozen=True)
class TargetTasks:
    sources: Sources
    cache: str
    root: str

    def check(self, config: Config, workers: Workers = IN_PROCESS) -> Row | Wants:
        """What the target wants of the sources; or its row, if nothing of it has changed."""
        folder = RunFolder.of_language(self.root, config.target)
        with self._store(config, workers) as store:
            marker, metrics = (read_json(join(folder.out, name)) for name in (_FINISHED, METRICS))
            if marker and metrics and marker["key"] == _key(store, config, folder, metrics):
                stages = [stage | {"reused": True} for stage in metrics["stages"]]
                write_json(join(folder.out, METRICS), metrics | {"stages": stages})
                return dict(marker["row"])
            check_own_files(store, config)
            needs = needs_of(store, config, self.sources)
            return Wants(needs.books, needs.sentences)

    def learn(self, config: Config, workers: Workers = IN_PROCESS) -> Row:
        folder = RunFolder.of_language(self.root, config.target)
        started = time.monotonic(), time.process_time()
        with self._store(config, workers) as store, claimed(folder.out, waits=True):
            _key(store, config, folder, {})  # so that an input that changes from here on is noticed
            for warning in unread_keys(config):
                store.warn(warning)
            check_own_files(store, config)
            needs = needs_of(store, config, self.sources)
            metrics = run_target(needs.config, needs.sources, store, folder)
            system, model = locate(join(folder.out, MODEL))
            row = row_of(metrics) | {
                "seconds": round(time.monotonic() - started[0], 1),
                "cpu_seconds": round(time.process_time() - started[1], 1),
                "model_bytes": system.get_file_info(model).size,
            }
            marker = {"key": _key(store, config, folder, metrics), "row": row}
            write_json(join(folder.out, _FINISHED), marker)
        return row

    @contextmanager
    def _store(self, config: Config, workers: Workers) -> Iterator[Store]:
        """The target's warnings go into its metrics, from which the job says them."""
        store = Store(self.cache, workers, threads=config.parser.threads)
        with quietly(), collected_warnings(), store.listening():
            yield store


def _key(store: Store, config: Config, folder: RunFolder, metrics: dict[str, Any]) -> str:
    """Of all that decides the target's results, and of the results themselves."""
    encoder = chosen_encoder(config.encoder) if is_read(config, "encoder") else None
    code = code_of(TargetTasks, unkeyed=Store.unkeyed).digest
    given = store.fingerprints.of(
        [config, config.given_keys, [PurePath(file).name for file in named_files(config)], encoder]
    )
    files = [path for name, path in folder.results(config.target).items() if name != METRICS]
    results = [InputPath(path) for path in files if metrics and exists(path)]
    return Fingerprints().of([code, given, results, metrics.get("verdict"), metrics.get("kept")])
