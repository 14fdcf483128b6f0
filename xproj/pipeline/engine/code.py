"""A digest of the code that a function can reach.

It follows names through the source, one top-level definition at a time, and imports nothing.
Comments, docstrings and layout do not count; a library counts by its version.
"""

import ast
import hashlib
import sys
from collections.abc import Iterator
from functools import cache, partial
from importlib import metadata
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import FunctionType
from typing import NamedTuple

_WHOLE_MODULE = "*"


class Definition(NamedTuple):
    module: str
    name: str


class _Module(NamedTuple):
    statements: dict[str, list[ast.stmt]]  # by the top-level name that they bind
    imports: dict[str, Definition]


def code_digest(*roots: object, unkeyed: tuple[str, ...] = ()) -> str:
    """Of functions or classes, and what they close over. `unkeyed` modules are not followed."""
    texts = sorted(_text(each) for each in reachable(*roots, unkeyed=unkeyed))
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()


def reachable(*roots: object, unkeyed: tuple[str, ...] = ()) -> set[Definition]:
    """A library is one definition, with no name."""
    waiting = [each for root in roots for each in _held_by(root, set())]
    packages = {"xproj", *(_package(each.module) for each in waiting[:1])}
    found: set[Definition] = set()
    while waiting:
        each = waiting.pop()
        if _package(each.module) not in packages:
            found.add(Definition(_package(each.module), ""))
        elif each not in found and not each.module.startswith(unkeyed):
            found.add(each)
            waiting += _named_by(each)
    return {each for each in found if each.module not in sys.stdlib_module_names}


def _held_by(value: object, seen: set[int]) -> Iterator[Definition]:
    if id(value) in seen:
        return
    seen.add(id(value))
    held: list[object] = []
    if isinstance(value, partial):
        held = [value.func, *value.args, *value.keywords.values()]
    else:
        owner = value if isinstance(value, FunctionType | type) else type(value)
        yield Definition(owner.__module__, owner.__qualname__.partition(".")[0])
        for cell in getattr(owner, "__closure__", None) or ():
            held += _contents(cell)
    for each in held:
        yield from _held_by(each, seen)


def _contents(cell: object) -> list[object]:
    try:
        return [cell.cell_contents]  # type: ignore[attr-defined]
    except ValueError:  # a variable that is not yet bound
        return []


@cache
def _named_by(definition: Definition) -> tuple[Definition, ...]:
    module, name = definition
    statements, imports = _parsed(module)
    if name == _WHOLE_MODULE:
        return tuple(Definition(module, each) for each in statements)
    if name not in statements:
        is_submodule = _is_package(module) and _spec(f"{module}.{name}")
        submodule = [Definition(f"{module}.{name}", _WHOLE_MODULE)] if is_submodule else []
        return (imports[name],) if name in imports else tuple(submodule)
    nodes = (node for statement in statements[name] for node in ast.walk(statement))
    used = {node.id for node in nodes if isinstance(node, ast.Name)}
    own = [Definition(module, each) for each in used & statements.keys()]
    return (*own, *(imports[each] for each in used & imports.keys()))


@cache
def _text(definition: Definition) -> str:
    module, name = definition
    if not name:
        return f"{module} {_version(module)}"
    return "\n".join([name, *map(ast.unparse, _parsed(module).statements.get(name, ()))])


@cache
def _parsed(module: str) -> _Module:
    spec = _spec(module)
    read = getattr(spec and spec.loader, "get_source", None)
    tree = ast.parse((read(module) if read else None) or "")
    statements: dict[str, list[ast.stmt]] = {}
    imports: dict[str, Definition] = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            imports |= {
                a.asname or a.name: Definition(node.module or "", a.name) for a in node.names
            }
        elif isinstance(node, ast.Import):
            imports |= {
                a.asname or _package(a.name): Definition(a.name, _WHOLE_MODULE) for a in node.names
            }
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            node.body = [line for line in node.body if not _is_docstring(line)] or [ast.Pass()]
    for statement in tree.body:
        for name in _bound_by(statement):
            statements.setdefault(name, []).append(statement)
    return _Module(statements, imports)


def _bound_by(statement: ast.stmt) -> list[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return [statement.name]
    names = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
    return [name.id for name in names if isinstance(name.ctx, ast.Store)]


def _is_docstring(line: ast.stmt) -> bool:
    return isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant)


def _package(module: str) -> str:
    return module.partition(".")[0]


def _spec(module: str) -> ModuleSpec | None:
    return (
        getattr(sys.modules[module], "__spec__", None)
        if module in sys.modules
        else find_spec(module)
    )


def _is_package(module: str) -> bool:
    spec = _spec(module)
    return spec is not None and spec.submodule_search_locations is not None


@cache
def _version(library: str) -> str:
    named = list(metadata.distributions(name=library))
    if named:
        return named[0].version
    # One may be found twice, as when Spark lengthens `sys.path` during the search.
    return " ".join(map(metadata.version, sorted(set(_distributions().get(library, ())))))


_distributions = cache(metadata.packages_distributions)
