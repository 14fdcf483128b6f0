"""Write the files that restate the code: schemas/*.json, and the reference of keys and commands."""

import dataclasses
import json
import re
from collections.abc import Iterator
from inspect import cleandoc
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel, ConfigDict, TypeAdapter
from typer.main import get_command

from xproj.cli import command_line
from xproj.config.keys import key_types, section_class
from xproj.config.recipes import DEFAULT_RECIPE, recipe_named
from xproj.config.root import Config
from xproj.formats.contracts import all_contracts

ROOT = Path(__file__).parents[1]

CONFIG = """\
# Config

<!-- Written by `make generated` from xproj/config/. -->

`xproj run` reads one TOML file; [conf/](../../conf) has some to copy. A key that takes files takes
a path or a list. Paths are relative to the config, and may be globs, URIs or
[patterns](inputs.md#patterns). An unknown key is an error, and one that the recipe never reads gets
a warning.

Each key is shown with its value in the default recipe. A value in brackets is that of the other
recipes, unless `xproj recipes NAME` shows their own. Where the target has its own tags, the default
[trains longer](../method.md).
"""
COMMANDS = """\
# Commands

<!-- Written by `make generated` from xproj/cli/. -->

Results go to standard output, and progress to standard error. An output file is written whole or
not at all, and never over an input. Only `run`, `compare`, `apply` and `demo` need Java. A flag is
explained where it first appears.

The exit status is 2 for a fault in the input or a full disk, 3 if only some targets failed, 130 or
143 if interrupted, and 141 on a broken pipe.
"""


def generated() -> dict[Path, str]:
    files = {
        ROOT / "schemas" / f"{name}.json": json.dumps(contract.as_json(), indent=2) + "\n"
        for name, contract in all_contracts().items()
    }
    pages = {"config": _config(), "commands": _commands()}
    return files | {ROOT / f"docs/reference/{n}.md": "\n".join(p) + "\n" for n, p in pages.items()}


def _commands() -> Iterator[str]:
    yield COMMANDS.rstrip()
    root: Any = get_command(command_line())
    explained = set[str]()
    for name, group in root.commands.items():
        for command in getattr(group, "commands", {name: group}).values():
            about, examples = re.split(r"Examples?:", cleandoc(command.help).replace("\b", ""))
            yield f"\n## {name if command is group else f'{name} {command.name}'}\n"
            yield " ".join(about.split()) + "\n"
            yield f"```\n{examples.strip().splitlines()[0]}\n```\n"
            flags = [each for each in command.params if each.opts[0].startswith("-")]
            lines = {f"`{each.opts[0]}`": f"- `{each.opts[0]}`: {each.help}" for each in flags}
            yield from (line for line in lines.values() if line not in explained)
            if shared := [flag for flag, line in lines.items() if line in explained]:
                yield f"- {', '.join(shared)}: as above."
            explained.update(lines.values())


def _config() -> Iterator[str]:
    yield CONFIG
    yield "## Top level\n"
    keys = {"recipe": DEFAULT_RECIPE, **recipe_named(DEFAULT_RECIPE).keys}
    yield from _keys(Config, keys)
    described: dict[Any, str] = {}
    for name, annotation in key_types(Config).items():
        section, own_words = section_class(annotation), Config.model_fields[name].description
        if section is None and get_origin(annotation) is not dict:
            continue
        header = f"`[[{name}]]`" if get_origin(annotation) is tuple else f"`[{name}]`"
        yield f"\n## {header}\n"
        yield cleandoc(own_words or section.__doc__)
        if section in described:
            yield f"\nThe keys are those of {described[section]}."
        elif section is not None:
            described[section] = header
            yield ""
            yield from _keys(section, keys.get(name, {}))


def _keys(section: Any, of_recipe: dict[str, Any]) -> Iterator[str]:
    types, meanings = key_types(section), _meanings(section)
    for name, default in _defaults(section).items():
        if section is Config and (section_class(types[name]) or get_origin(types[name]) is dict):
            continue
        meaning = " ".join(meanings[name].split())
        if choices := _choices(types[name]):
            meaning += f" Values: {', '.join(f'`{json.dumps(choice)}`' for choice in choices)}."
        shown = f"`{name}={default}`" if default else f"`{name}`"
        if issubclass(section, BaseModel) and section.model_fields[name].is_required():
            shown += " (required)"
        if name in of_recipe:
            other = "" if section is Config else f" ({default or 'none'})"
            shown = f"`{name}={json.dumps(of_recipe[name])}`{other}"
        yield f"- {shown}: {meaning}"


def _defaults(section: Any) -> dict[str, str]:
    def shown(value: Any) -> str:
        return "" if value in (None, (), "", {}) else json.dumps(value)

    if not issubclass(section, BaseModel):
        return {field.name: shown(field.default) for field in dataclasses.fields(section)}
    plain = {n: f for n, f in section.model_fields.items() if not section_class(f.annotation)}
    return {n: "" if f.is_required() else shown(f.default) for n, f in plain.items()}


def _meanings(section: Any) -> dict[str, str]:
    config = ConfigDict(use_attribute_docstrings=True)
    schema = TypeAdapter(tuple[section], config=config).json_schema()["$defs"][section.__name__]
    return {name: key.get("description", "") for name, key in schema["properties"].items()}


def _choices(annotation: Any) -> list[Any]:
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [choice for inner in get_args(annotation) for choice in _choices(inner)]


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text, "utf-8")
