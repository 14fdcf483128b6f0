"""Recipes: named sets of config keys, one TOML file each in xproj/recipes/."""

import tomllib
from difflib import get_close_matches
from importlib.resources import files
from typing import Any, NamedTuple

from xproj.base.errors import InputError

DEFAULT_RECIPE = "consensus"

# The default's quick training costs next to nothing with projected tags, but does with good ones.
_WITH_OWN_TAGS = {"parser": {"beam": 8, "words": 2_500_000}}


class Recipe(NamedTuple):
    title: str
    paper: str
    keys: dict[str, Any]
    text: str


def default_recipe(keys: dict[str, Any]) -> str:
    """For a config that names none."""
    has_parallel_text = keys.get("bitext") or keys.get("annotated")
    return "encoder" if keys.get("encoder") and not has_parallel_text else DEFAULT_RECIPE


def with_recipe(name: str, keys: dict[str, Any]) -> dict[str, Any]:
    """A config's keys over its recipe's. They are not yet checked."""

    def has(section: str, key: Any) -> bool:
        return isinstance(own := keys.get(section), dict) and bool(own.get(str(key)))

    under = recipe_named(name).keys
    if name == DEFAULT_RECIPE and (has("tagger", "train") or has("annotated", keys.get("target"))):
        under = merged(under, _WITH_OWN_TAGS)
    return merged(under, keys | {"recipe": name})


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
