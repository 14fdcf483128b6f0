"""The output folder: taken by one run at a time, and never one that holds other people's files."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from xproj.base.errors import InputError
from xproj.formats.contracts.parsed import PARSED
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.translation import TRANSLATION
from xproj.formats.contracts.treebank import DROPPED, REVISED, TREEBANK
from xproj.formats.storage.files import (
    atomic_write,
    check_writable,
    exists,
    is_folder,
    join,
    list_folder,
)
from xproj.formats.storage.folders import has_folders, move, remove
from xproj.formats.tables.contract import Contract
from xproj.formats.tables.manifest import MANIFEST, is_part
from xproj.formats.tables.table import Table
from xproj.pipeline.engine.locks import LOCK_FILE, locked
from xproj.shards.files import copy_tables, move_table
from xproj.shards.workers import IN_PROCESS, Workers

MODEL, METRICS, REPORT, STAGES = "parser.model", "metrics.json", "report.html", "stages"
ENCODER_MODEL = "encoder.model"
LANGUAGES, SUMMARY_FILE = "languages", "summary.parquet"

_TABLES = tuple(contract.name for contract in (TREEBANK, REVISED, DROPPED, REJECTS, TRANSLATION))
_DRAFT, _RETIRED, _PARTITION = ".xproj-draft", ".xproj-retired", "language="


class RunFolder(NamedTuple):
    """One target's results. With many targets, `parsed/` is that of the whole job, in `root`."""

    out: str
    root: str

    @classmethod
    def of_language(cls, root: str, language: str) -> "RunFolder":
        return cls(join(root, LANGUAGES, language), root)

    def parsed(self, language: str) -> str:
        return join(self.root, PARSED.name, _PARTITION + language)

    def results(self, language: str) -> dict[str, str]:
        """Where each goes, by its name in the draft. The metrics come last."""
        own = {
            name: join(self.out, name) for name in (*_TABLES, MODEL, ENCODER_MODEL, REPORT, METRICS)
        }
        return {PARSED.name: self.parsed(language), **own}

    @contextmanager
    def publishing(
        self,
        tables: Mapping[Contract, Sequence[Table]],
        language: str,
        parsed: Table | None,
        workers: Workers = IN_PROCESS,
    ) -> Iterator[str]:
        """Yield a draft folder that holds these tables. What is in it afterwards is the output.

        Earlier output stays until all the new is written. The metrics go first and come back last,
        so a folder that has them has everything from one run.
        """
        draft, retired = join(self.out, _DRAFT), join(self.out, _RETIRED)
        remove(draft)
        remove(retired)
        try:
            for contract, parts in {**tables, **({PARSED: [parsed]} if parsed else {})}.items():
                copy_tables(workers, parts, contract, join(draft, contract.name))
            yield draft
            _refuse_foreign_files(self.out, [self.parsed(language)])
            remove(join(self.out, METRICS))
            for earlier in _partitions(self.out):  # of another target
                remove(earlier)
            for name, place in self.results(language).items():
                if is_folder(place) and has_folders(place):  # so no half of a table is ever seen
                    move(place, retired)
                    remove(retired)
                if is_folder(new := join(draft, name)):
                    remove(place)
                    move_table(workers, new, place)
                elif exists(new):
                    move(new, place)
                else:
                    remove(place)
        finally:
            remove(draft)


@contextmanager
def claimed(out: str, many_targets: bool = False, waits: bool = False) -> Iterator[None]:
    def refuse() -> None:
        if not waits:
            cure = "Wait for it to end, or choose another --out."
            raise InputError("another run is using this folder", cure, out)

    if exists(out) and not is_folder(out):
        raise InputError("this is a file, not a folder", "Choose another --out.", out)
    if exists(join(out, METRICS if many_targets else SUMMARY_FILE)):
        cause = f"this folder holds a run of {'one target' if many_targets else 'many targets'}"
        raise InputError(cause, "Choose another --out. --cache can name its stages.", out)
    _refuse_foreign_files(out, [] if many_targets else _partitions(out))
    check_writable(join(out, METRICS))
    with locked(out, refuse):
        if not exists(join(out, LOCK_FILE)):
            with atomic_write(join(out, LOCK_FILE)):
                pass
        yield


def _partitions(out: str) -> list[str]:
    names = list_folder(join(out, PARSED.name))
    return [join(out, PARSED.name, name) for name in names if name.startswith(_PARTITION)]


def _refuse_foreign_files(out: str, partitions: Sequence[str]) -> None:
    foreign = [] if exists(join(out, LOCK_FILE)) else list_folder(out)
    for table in (*(join(out, name) for name in _TABLES), *partitions):
        names = [name for name in list_folder(table) if name[0] != "." and name != MANIFEST]
        foreign += [f"{table.rpartition('/')[2]}/{name}" for name in names if not is_part(name)]
    if foreign := [name for name in foreign if not name.startswith(".")]:
        shown = ", ".join(foreign[:3]) + (", ..." if len(foreign) > 3 else "")
        cause = f"the output folder holds files that xproj did not write ({shown})"
        raise InputError(cause, "Give --out a new or empty folder, or move them.", out)
