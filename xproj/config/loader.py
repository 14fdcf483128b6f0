"""From a TOML file or plain values to a checked config, with its recipe filled in."""

import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from xproj.base.errors import InputError
from xproj.config.keys import dotted_keys, nearest_key
from xproj.config.patterns import Patterns
from xproj.config.recipes import default_recipe, merged, with_recipe
from xproj.config.root import Config
from xproj.formats.storage.files import Location
from xproj.formats.text.decoding import read_lines

_UNKNOWN_KEY = ("extra_forbidden", "unexpected_keyword_argument")


def load_config(path: str | os.PathLike[str], overrides: dict[str, Any] | None = None) -> Config:
    """Read a config file. `overrides` win over its keys, and those over its recipe's."""
    file = os.fspath(path)
    lines = list(read_lines(file))
    try:
        values = tomllib.loads("\n".join(lines))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        cure = "Put text in straight quotes, and write paths with / or in 'single quotes'."
        raise InputError(f"not TOML: {error}", cure, file, line and int(line[1])) from None
    return _checked(merged(values, overrides or {}), os.path.dirname(file), file, lines)


def make_config(values: dict[str, Any], folder: str | os.PathLike[str] = "") -> Config:
    """The config that a file in this folder would give if it held these keys."""
    return _checked(values, os.fspath(folder), None, [])


def config_of(
    given: Location | Mapping[str, Any], overrides: dict[str, Any] | None = None
) -> Config:
    """From a file, or from its keys, with paths relative to the working folder."""
    if isinstance(given, Mapping):
        return make_config(merged(dict(given), overrides or {}))
    if not isinstance(given, str | os.PathLike):
        raise TypeError(f"a config is a path or a dict, not {type(given).__name__}")
    return load_config(given, overrides)


def _checked(values: dict[str, Any], folder: str, file: str | None, lines: list[str]) -> Config:
    name, patterns = str(values.get("recipe") or default_recipe(values)), Patterns(values, folder)

    def validated(keys: dict[str, Any], **context: Any) -> Config:
        context |= {"folder": folder, "encoding": values.get("encoding") or ""}
        context |= {
            "given_keys": tuple(_given_keys(values)),
            "has_candidates": patterns.has_candidates,
        }
        with _explaining(file, lines):
            return Config.model_validate(with_recipe(name, keys), context=context)

    def of_target(code: str) -> Config:
        return validated(patterns.of_target(code))

    with _explaining(file, lines):
        patterns.check()
        targets, target = patterns.targets(), values.get("target")
        warnings = tuple(patterns.idle())
        if (
            isinstance(targets, list | tuple)
            and targets
            and all(isinstance(t, str) for t in targets)
        ):
            keys = patterns.of_sources(list(targets))
            return validated(keys, warnings=warnings, of_target=of_target)
        if "targets" in values and not targets:
            raise InputError("`targets` is empty", 'Name some languages, or write "all".')
        # Any other `targets`, or no `target`, is for the validation to refuse.
        keys = patterns.of_target(target if isinstance(target, str) else "")
        keys = {key: value for key, value in keys.items() if key != "target"}
        own = {key: values[key] for key in ("target", "targets") if key in values}
        return validated(keys | own, warnings=warnings)


@contextmanager
def _explaining(file: str | None, lines: list[str]) -> Iterator[None]:
    try:
        yield
    except InputError as error:  # no such recipe, or a section's own check
        raise InputError(error.cause, error.cure, error.file or file, error.line) from None
    except ValidationError as error:
        # A misspelt key also leaves the right one missing; the spelling is the cause.
        fault = min(error.errors(), key=lambda fault: fault["type"] not in _UNKNOWN_KEY)
        raise InputError(*_explained(fault), file, _line_of(fault["loc"], lines)) from None


def _given_keys(values: dict[str, Any]) -> Iterator[str]:
    for name, value in values.items():
        if isinstance(value, dict):
            yield from (f"{name}.{key}" for key, each in value.items() if each not in ([], ()))
        elif value not in ([], ()):
            yield name


def _explained(fault: ErrorDetails) -> tuple[str, str]:
    key = ".".join(part for part in fault["loc"] if isinstance(part, str))
    if fault["type"] in _UNKNOWN_KEY:
        nearest = nearest_key(key, list(dotted_keys(Config)))
        return f"unknown key `{key}`", f"Did you mean `{nearest}`?"
    if fault["type"] == "missing":
        return f"`{key}` is missing or incomplete", "Add it, as docs/reference/config.md describes."
    cure = "docs/reference/config.md describes each key."
    if fault["type"] == "value_error":
        return (f"`{key}`: " if key else "") + str(fault["ctx"]["error"]), cure
    wanted = fault["msg"].replace("Input", "It").replace("valid tuple", "list, in [ ]")
    return f"`{key}` cannot be {fault['input']!r}", f"{wanted}; {cure}"


def _line_of(place: tuple[int | str, ...], lines: list[str]) -> int | None:
    """The line that sets a key, such as ("alignment", 1, "forward"), or opens its section."""
    found, start, name = None, 0, ""
    for part in place:
        if isinstance(part, str):
            name, skip = re.escape(part), 0
            pattern = rf"""\s*\[*\s*["']?{name}["']?\s*[]=.]"""
        else:
            start, skip, pattern = max(start - 1, 0), part, rf"\s*\[\[\s*{name}\s*]]"
        matches = [n for n, line in enumerate(lines, 1) if n > start and re.match(pattern, line)]
        if len(matches) > skip:
            found = start = matches[skip]
    return found
