"""A module's top-level definitions: a digest of each, and the names that it uses.

Comments, docstrings and layout do not count. The module is not imported.
"""

import ast
import gc
import hashlib
import sys
import threading
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, resolve_name
from typing import NamedTuple

WHOLE_MODULE = "*"
ON_IMPORT = ""  # the statements that may change any name, such as `TABLE.update(...)`

_ONE_PARSE = threading.Lock()


class Definition(NamedTuple):
    module: str
    name: str


@dataclass
class Statement:
    digest: str = ""
    binds: set[str] = field(default_factory=set)
    names: set[str] = field(default_factory=set)
    attributes: set[str] = field(default_factory=set)
    strings: set[str] = field(default_factory=set)  # those that could name a module
    imports: list[tuple[str, Definition]] = field(default_factory=list)  # with the name bound


class Module(NamedTuple):
    statements: dict[str, list[Statement]]  # by the top-level name that they bind
    imports: dict[str, list[Definition]]


def spec_of(module: str) -> ModuleSpec | None:
    if module in sys.modules:
        return getattr(sys.modules[module], "__spec__", None)
    try:
        return find_spec(module)
    except ImportError:  # its parent is no package
        return None


@cache
def definitions_in(module: str) -> Module:
    statements, imports = defaultdict[str, list[Statement]](list), defaultdict(list)
    spec = spec_of(module)
    read = getattr(spec and spec.loader, "get_source", None)
    for node in _parsed((read(spec.name) if spec and read else None) or "").body:
        statement = _summary(node, (spec and spec.parent) or "")
        match node:
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                # With `@overload(f)` or `@f.register`, it is a part of `f`.
                within = (each for line in node.decorator_list for each in ast.walk(line))
                wrappers = {each.id for each in within if isinstance(each, ast.Name)}
                names = {name, *(wrappers & statements.keys())}
            case ast.Assign([ast.Name() | ast.Tuple()]) | ast.AnnAssign(ast.Name()):
                names = statement.binds
            case _:
                for name, definition in statement.imports:
                    imports[name].append(definition)
                is_idle = statement.imports or _is_docstring(node)
                names = statement.binds if is_idle else {ON_IMPORT}
        for name in names:
            statements[name].append(statement)
    return Module(dict(statements), dict(imports))


def _parsed(source: str) -> ast.Module:
    """In Python 3.11 `ast.parse` fails if the collector lets in another thread that parses."""
    with _ONE_PARSE:
        was_on = gc.isenabled()
        gc.disable()
        try:
            return ast.parse(source)
        finally:
            if was_on:
                gc.enable()


def _summary(root: ast.stmt, package: str) -> Statement:
    """In one pass, since `ast.walk` and `ast.unparse` together take several times as long."""
    found, tokens = Statement(), list[object]()
    waiting: list[object] = [root]
    while waiting:
        node = waiting.pop()
        if isinstance(node, ast.Name):
            tokens.append(node.id)
            (found.binds if isinstance(node.ctx, ast.Store) else found.names).add(node.id)
        elif isinstance(node, ast.Constant):
            tokens.append([node.value])
            if isinstance(node.value, str) and node.value.replace(".", "_").isidentifier():
                found.strings.add(node.value)
        elif isinstance(node, list):
            kept = [each for each in node if not _is_docstring(each)]
            tokens.append(len(kept))
            waiting += kept
        elif isinstance(node, ast.AST):
            tokens.append(type(node).__name__)
            waiting += [getattr(node, name, None) for name in node._fields]
            if isinstance(node, ast.Attribute):
                found.attributes.add(node.attr)
            elif isinstance(node, ast.FunctionDef | ast.ClassDef):
                found.binds.add(node.name)
            elif isinstance(node, ast.Import | ast.ImportFrom):
                found.imports += [_imported(node, each, package) for each in node.names]
        else:
            tokens.append(node)
    found.digest = hashlib.sha256(ascii(tokens).encode()).hexdigest()
    return found


def _imported(node: ast.stmt, alias: ast.alias, package: str) -> tuple[str, Definition]:
    if isinstance(node, ast.ImportFrom):
        origin = resolve_name("." * node.level + (node.module or ""), package)
        return alias.asname or alias.name, Definition(origin, alias.name)
    return alias.asname or alias.name.partition(".")[0], Definition(alias.name, WHOLE_MODULE)


def _is_docstring(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
