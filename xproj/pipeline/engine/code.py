"""A digest of the code that a function can reach.

It follows names through the source, one top-level definition at a time. A library counts by its
release, whether it is imported or only looked for.
"""

import hashlib
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, partial
from importlib import metadata, resources
from importlib.resources.abc import Traversable
from pkgutil import iter_modules
from types import FunctionType, MethodType
from typing import NamedTuple

from xproj.base.edits import is_edited
from xproj.pipeline.engine.definitions import (
    ON_IMPORT,
    WHOLE_MODULE,
    Definition,
    definitions_in,
    spec_of,
)

_DATA_FILES = "__file__"  # stands for those in a module's folder
_IMPORTERS = {"__import__", "find_spec", "import_module"}
_LONGEST_TABLE = 100  # of functions; a longer list or dict is data
# They move work, check settings or draw progress, and decide no byte.
_UNKEYED_LIBRARIES = {"py4j", "pydantic", "pydantic_core", "pyspark", "rich", "typer"}
# Their patch releases keep their results. Any other's may not, as when it mends a table.
_BY_MINOR_RELEASE = {"llvmlite", "numba", "numpy", "pandas", "pyarrow", "torch"}
# Any stage that loads a model can reach these by name. One that trains with them imports them.
_ONLY_IF_IMPORTED = ("huggingface_hub", "tokenizers", "torch", "transformers")


class Code(NamedTuple):
    digest: str
    files: list[str]
    missing_libraries: list[str]

    def changed_files(self) -> list[str]:
        """Those that may not be what the digest was made from, or what is running."""
        return [*filter(is_edited, self.files), *filter(None, map(_file, self.missing_libraries))]


def code_of(*roots: object, unkeyed: tuple[str, ...] = ()) -> Code:
    """Of functions or classes, and what they close over.

    It follows no module in `unkeyed`, and no object whose class has an attribute of that name.
    """
    digest, files, libraries = _walked(_starts(roots), unkeyed)
    installed = {each: file for each in libraries if (file := _file(each))}
    releases = [(each, _release(each)) for each in installed if _release(each)]
    text = repr([sys.version_info[:2], digest, releases])
    missing = [each for each in libraries if each not in installed]
    return Code(hashlib.sha256(text.encode()).hexdigest(), [*files, *installed.values()], missing)


def reachable(*roots: object, unkeyed: tuple[str, ...] = ()) -> set[Definition]:
    """A library is one definition, with no name."""
    own, libraries = _reached(_starts(roots), unkeyed)
    return own | {Definition(each, "") for each in libraries}


def _starts(roots: tuple[object, ...]) -> tuple[Definition, ...]:
    return tuple(dict.fromkeys(each for root in roots for each in _held_by(root, set())))


def _held_by(value: object, seen: set[int]) -> Iterator[Definition]:
    if id(value) in seen or hasattr(type(value), "unkeyed"):
        return
    seen.add(id(value))
    held: list[object] = []
    if isinstance(value, partial):
        held = [value.func, *value.args, *value.keywords.values()]
    elif isinstance(value, MethodType):
        held = [value.__func__, value.__self__]
    elif callable(value) and hasattr(value, "__wrapped__"):  # cached, or compiled
        held = [value.__wrapped__]
    else:
        owner = value if isinstance(value, FunctionType | type) else type(value)
        yield Definition(owner.__module__ or "builtins", owner.__qualname__.partition(".")[0])
        if isinstance(value, FunctionType):
            held = [*(value.__defaults__ or ()), *(value.__kwdefaults__ or {}).values()]
            for cell in value.__closure__ or ():
                with suppress(ValueError):  # a variable that is not yet bound
                    held.append(cell.cell_contents)
        elif isinstance(value, list | tuple | dict) and len(value) <= _LONGEST_TABLE:
            held = list(filter(callable, value.values() if isinstance(value, dict) else value))
    for each in held:
        yield from _held_by(each, seen)


@cache
def _walked(
    starts: tuple[Definition, ...], unkeyed: tuple[str, ...]
) -> tuple[str, list[str], list[str]]:
    own, libraries = _reached(starts, unkeyed)
    data = [file for each in sorted(own) if each.name == _DATA_FILES for file in _data(each.module)]
    digest = hashlib.sha256("\n".join(sorted(map(_text, own))).encode())
    for file in data:
        digest.update(file.name.encode() + file.read_bytes())
    files = {*filter(None, map(_file, {each.module for each in own})), *map(str, data)}
    return digest.hexdigest(), sorted(files), sorted(libraries)


def _reached(
    starts: tuple[Definition, ...], unkeyed: tuple[str, ...]
) -> tuple[set[Definition], set[str]]:
    packages = {"xproj", *(_package(each.module) for each in starts[:1])} - sys.stdlib_module_names
    prefixes = tuple(f"{each}." for each in unkeyed)
    own, libraries = set[Definition](), set[str]()
    by_import, by_name = list(starts), list[Definition]()
    for waiting, ignored in ((by_import, ()), (by_name, _ONLY_IF_IMPORTED)):
        while waiting:
            each = waiting.pop()
            if each in own or f"{each.module}.".startswith(prefixes):
                continue
            if (package := _package(each.module)) in packages:
                own.add(each)
                waiting += _named_by(each)
                by_name += _looked_for_by(each)
            elif package not in ignored:
                libraries.add(package)
    return own, libraries - sys.stdlib_module_names - _UNKEYED_LIBRARIES - {"__main__", ""}


@cache
def _named_by(definition: Definition) -> set[Definition]:
    module, name = definition
    statements, imports = definitions_in(module)
    if name == WHOLE_MODULE:
        return {Definition(module, each) for each in (*statements, *imports)}
    found = {Definition(module, ON_IMPORT), *imports.get(name, ())}
    if name not in statements and name in _submodules(module):
        found.add(Definition(f"{module}.{name}", WHOLE_MODULE))
    for statement in statements.get(name, ()):
        found.update(each for _, each in statement.imports)
        known = (each for each in statement.names if each in statements or each in imports)
        found.update(
            Definition(module, each) for each in (*known, *statement.names & {_DATA_FILES})
        )
    if any(f"{each.module}.{each.name}".startswith("importlib.resources") for each in found):
        found.add(Definition(module, _DATA_FILES))
    return found


@cache
def _looked_for_by(definition: Definition) -> list[Definition]:
    """What it may give to `import_module` or `find_spec`: any string that it has at hand."""
    module, statements = definition.module, definitions_in(definition.module).statements
    strings: set[str] = set()
    for statement in statements.get(definition.name, ()):
        if _IMPORTERS & (statement.names | statement.attributes):
            near = (each for name in statement.names for each in statements.get(name, ()))
            strings |= statement.strings.union(*(each.strings for each in near))
            if statement.names & {"__name__", "__package__"}:
                strings.add(f"{module}.")
    for prefix in [each for each in strings if each.endswith(".")]:  # as in f"xproj.kinds.{name}"
        strings.remove(prefix)
        if _package(prefix) == _package(module):
            strings.update(prefix + each for each in _submodules(prefix[:-1]))
    return [Definition(each, WHOLE_MODULE) for each in strings]


@cache
def _text(definition: Definition) -> str:
    statements, imports = definitions_in(definition.module)
    digests = [each.digest for each in statements.get(definition.name, ())]
    return repr([definition, digests, imports.get(definition.name)])


@cache
def _submodules(module: str) -> list[str]:
    spec = spec_of(module)
    return [each.name for each in iter_modules((spec and spec.submodule_search_locations) or [])]


def _data(module: str) -> Iterator[Traversable]:
    def within(folder: Traversable) -> Iterator[Traversable]:
        for each in sorted(folder.iterdir(), key=lambda each: each.name):
            if not each.name.startswith((".", "_")) and not each.name.endswith(".py"):
                yield from within(each) if each.is_dir() else [each]

    if (spec := spec_of(module)) and spec.parent:
        yield from within(resources.files(spec.parent))


def _file(module: str) -> str | None:
    spec = spec_of(module)
    return spec.origin if spec else None


@cache
def _release(library: str) -> str:
    """By the name that imports it. `packages_distributions` would take a second."""
    named = metadata.distributions(name=library)
    listed = (
        each
        for each in metadata.distributions()
        if f"\n{library}/__init__." in f"\n{each.read_text('RECORD')}"
    )
    version = next((each.version for some in (named, listed) for each in some), "")
    return ".".join(version.split(".")[:2]) if library in _BY_MINOR_RELEASE else version


def _package(module: str) -> str:
    return module.partition(".")[0]
