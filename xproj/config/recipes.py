"""Recipes: named sets of config keys, one TOML file each in xproj/recipes/."""

import tomllib
from difflib import get_close_matches
from importlib.resources import files
from typing import Any, NamedTuple

from xproj.base.errors import InputError

DEFAULT_RECIPE = "consensus"


class Recipe(NamedTuple):
    title: str
    paper: str
    keys: dict[str, Any]
    text: str


def default_recipe(keys: dict[str, Any]) -> str:
    """For a config that names none."""
    has_parallel_text = keys.get("bitext") or keys.get("annotated")
    return "encoder" if keys.get("encoder") and not has_parallel_text else DEFAULT_RECIPE


def recipes() -> dict[str, Recipe]:
    found = {}
    for file in sorted(files("xproj").joinpath("recipes").iterdir(), key=lambda file: file.name):
        if file.name.endswith(".toml"):
            text = file.read_text("utf-8")
            keys = tomllib.loads(text)
            title, paper = keys.pop("title"), keys.pop("paper")
            found[file.name.removesuffix(".toml")] = Recipe(title, paper, keys, text)
    return found


def recipe_named(name: str) -> Recipe:
    known = recipes()
    if name not in known:
        cure = (
            f"Did you mean `{get_close_matches(name, known, 1, 0)[0]}`? `xproj recipes` lists them."
        )
        raise InputError(f"there is no recipe `{name}`", cure)
    return known[name]


def merged(under: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    """The keys of both, section by section; where both have a key, the second wins."""
    both = dict(under)
    for key, value in over.items():
        nested = isinstance(value, dict) and isinstance(both.get(key), dict)
        both[key] = merged(both[key], value) if nested else value
    return both
