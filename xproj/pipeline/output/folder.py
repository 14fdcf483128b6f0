"""The output folder: taken by one run at a time, and never one that holds other people's files."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain

from xproj.base.errors import InputError
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.treebank import DROPPED, REVISED, TREEBANK
from xproj.formats.storage.files import (
    atomic_write,
    check_writable,
    exists,
    is_folder,
    join,
    list_folder,
)
from xproj.formats.storage.folders import copy_file, move, remove
from xproj.formats.tables.contract import Contract
from xproj.formats.tables.table import Table, is_part, write_part
from xproj.pipeline.engine.locks import LOCK_FILE, locked

MODEL, METRICS, REPORT = "parser.model", "metrics.json", "report.html"
ENCODER_MODEL = "encoder.model"

_TABLES = (TREEBANK, REVISED, DROPPED, REJECTS)
_DRAFT, _RETIRED = ".xproj-draft", ".xproj-retired"


@contextmanager
def claimed(out: str) -> Iterator[None]:
    def refuse() -> None:
        cure = "Wait for it to end, or choose another --out."
        raise InputError("another run is using this folder", cure, out)

    if exists(out) and not is_folder(out):
        raise InputError("this is a file, not a folder", "Choose another --out.", out)
    _refuse_foreign_files(out)
    check_writable(join(out, METRICS))
    with locked(out, refuse):
        if not exists(join(out, LOCK_FILE)):
            with atomic_write(join(out, LOCK_FILE)):
                pass
        yield


@contextmanager
def publishing(out: str, tables: Mapping[Contract, Sequence[Table]]) -> Iterator[str]:
    """Yield a draft folder that holds these tables. What is in it afterwards becomes the output.

    Earlier output stays until all the new is written. The metrics go first and come back last,
    so a folder that has them has everything from one run.
    """
    draft, retired = join(out, _DRAFT), join(out, _RETIRED)
    remove(draft)
    remove(retired)
    try:
        for contract, parts in tables.items():
            _copy_tables(parts, contract, join(draft, contract.name))
        yield draft
        _refuse_foreign_files(out)
        remove(join(out, METRICS))
        for name in (
            *(contract.name for contract in _TABLES),
            MODEL,
            ENCODER_MODEL,
            REPORT,
            METRICS,
        ):
            if is_folder(join(out, name)):
                move(join(out, name), retired)
                remove(retired)
            if exists(join(draft, name)):
                move(join(draft, name), join(out, name))
            else:
                remove(join(out, name))
    finally:
        remove(draft)


def published_treebank(out: str, revised: bool = False) -> Table:
    if not exists(join(out, METRICS)):
        raise InputError("there is no finished run here", "Give the --out of `xproj run`.", out)
    treebank = Table(join(out, TREEBANK.name), TREEBANK)
    if not treebank.files:
        raise InputError("this run has no treebank", "Use a recipe that projects.", out)
    if revised and not (treebank := Table(join(out, REVISED.name), REVISED)).files:
        cure = "Only the default recipe revises its trees. Leave --revised out."
        raise InputError("this run has no revised treebank", cure, out)
    return treebank


def _copy_tables(tables: Sequence[Table], contract: Contract, folder: str) -> None:
    files = list(chain.from_iterable(table.files for table in tables))
    for number, file in enumerate(files):
        copy_file(file, join(folder, f"part-{number:05}.parquet"))
    if not files:  # readers still find the columns
        write_part(folder, 0, contract, contract.schema.empty_table())


def _refuse_foreign_files(out: str) -> None:
    foreign = [] if exists(join(out, LOCK_FILE)) else list_folder(out)
    for contract in _TABLES:
        names = [n for n in list_folder(join(out, contract.name)) if not n.startswith(".")]
        foreign += [f"{contract.name}/{name}" for name in names if not is_part(name)]
    if foreign := [name for name in foreign if not name.startswith(".")]:
        shown = ", ".join(foreign[:3]) + (", ..." if len(foreign) > 3 else "")
        cause = f"the output folder holds files that xproj did not write ({shown})"
        raise InputError(cause, "Give --out a new or empty folder, or move them.", out)
