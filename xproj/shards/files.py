"""Work on every file of a table, which the workers do if there are many."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

from xproj.formats.storage.files import is_folder, join, list_folder, locate, stamp_of
from xproj.formats.storage.folders import copy_file, has_folders, in_threads, move, remove
from xproj.formats.storage.stores import files_under
from xproj.formats.tables.contract import Contract
from xproj.formats.tables.manifest import (
    FEW_FILES,
    footer_of,
    is_part,
    parts_in,
    write_manifest,
)
from xproj.formats.tables.table import Table, part_name, write_part
from xproj.shards.workers import Workers


def write_manifests(workers: Workers, folder: str) -> None:
    """For each table under the folder that has more than a few files."""
    system, inside = locate(folder)
    found = files_under(system, inside) if is_folder(folder) else ()
    parts = Counter(each.path.rpartition("/")[0] for each in found if is_part(each.base_name))
    for table in (folder + path[len(inside) :] for path, n in parts.items() if n > FEW_FILES):
        sizes = parts_in(table)
        footers = workers.map_files(footer_of, [join(table, name) for name in sizes])
        write_manifest(table, sizes, footers)


def copy_tables(workers: Workers, tables: Sequence[Table], contract: Contract, folder: str) -> None:
    """As one table, in a new folder."""
    footers = {file: each for table in tables for file, each in table.manifest.footers().items()}
    pairs = [(file, join(folder, part_name(number))) for number, file in enumerate(footers)]
    _copy_files(workers, pairs)
    if len(footers) > FEW_FILES:
        write_manifest(folder, parts_in(folder), footers.values())
    if not footers:  # readers still find the columns
        write_part(folder, 0, contract, contract.schema.empty_table())


def move_table(workers: Workers, folder: str, destination: str) -> None:
    """On an object store that is a copy of each file."""
    if has_folders(folder):
        move(folder, destination)
    else:
        names = list_folder(folder)
        _copy_files(workers, [(join(folder, name), join(destination, name)) for name in names])
        remove(folder)


def _copy_files(workers: Workers, pairs: Sequence[tuple[str, str]]) -> None:
    """The first is copied here. Workers that cannot then see it leave the rest to be done here."""
    for source, first in pairs[:1]:
        copy_file(source, first)
        done = workers.map_files(partial(_copy_if_visible, first), pairs[1:])
        left = [pair for pair, is_done in zip(pairs[1:], done, strict=True) if not is_done]
        in_threads(lambda pair: copy_file(*pair), left)


def _copy_if_visible(first: str, pair: tuple[str, str]) -> bool:
    if is_visible := stamp_of(first) is not None:
        copy_file(*pair, is_repeatable=True)
    return is_visible
