"""Write the files that restate the code: schemas/*.json and docs/config.md."""

import dataclasses
import json
from collections.abc import Iterator
from inspect import cleandoc
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel, ConfigDict, TypeAdapter

from xproj.config.keys import key_types, section_class
from xproj.config.recipes import DEFAULT_RECIPE, recipe_named
from xproj.config.root import Config
from xproj.formats.contracts import all_contracts

ROOT = Path(__file__).parents[1]

INTRODUCTION = """\
# Config reference

<!-- Written by `make generated` from xproj/config/. -->

`xproj run CONFIG.toml --out DIR` reads one TOML file; [conf/](../conf) has some to copy.

- A recipe that projects needs `[[bitext]]` and `[treebanks]`, or `[annotated]` and
  `[[alignment]]`, or [some of each](raw-text.md#sources-that-come-annotated).
- The defaults below are what the default recipe gives. Where it sets a key itself, the value in
  brackets is that of a recipe which does not; `xproj recipes NAME` prints a recipe's keys. Your own
  keys override both.
- A key that takes files takes one path or a list. Paths are relative to the config file, and may
  be globs or URIs.
- An unknown key is an error that suggests the nearest known one. A key that the recipe never reads
  gets a warning that names the recipes which do.
"""


def generated() -> dict[Path, str]:
    files = {
        ROOT / "schemas" / f"{name}.json": json.dumps(contract.as_json(), indent=2) + "\n"
        for name, contract in all_contracts().items()
    }
    return {**files, ROOT / "docs" / "config.md": "\n".join(_reference()) + "\n"}


def _reference() -> Iterator[str]:
    yield INTRODUCTION
    yield "## Top level\n"
    keys = {"recipe": DEFAULT_RECIPE, **recipe_named(DEFAULT_RECIPE).keys}
    yield from _table(Config, keys)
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
            yield from _table(section, keys.get(name, {}))


def _table(section: Any, of_recipe: dict[str, Any]) -> Iterator[str]:
    yield "| key | default | meaning |\n|---|---|---|"
    types, meanings = key_types(section), _meanings(section)
    for name, default in _defaults(section).items():
        if section is Config and (section_class(types[name]) or get_origin(types[name]) is dict):
            continue
        meaning = " ".join(meanings[name].split()).replace("|", "\\|")
        if choices := _choices(types[name]):
            meaning += f" One of {', '.join(f'`{json.dumps(choice)}`' for choice in choices)}."
        if name in of_recipe:
            other = "" if section is Config else f" ({default or 'none'})"
            default = f"`{json.dumps(of_recipe[name])}`{other}"
        yield f"| `{name}` | {default} | {meaning} |"


def _defaults(section: Any) -> dict[str, str]:
    def shown(value: Any) -> str:
        return "" if value in (None, (), "") else f"`{json.dumps(value)}`"

    if not issubclass(section, BaseModel):
        return {field.name: shown(field.default) for field in dataclasses.fields(section)}
    plain = {n: f for n, f in section.model_fields.items() if not section_class(f.annotation)}
    return {n: "required" if f.is_required() else shown(f.default) for n, f in plain.items()}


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
