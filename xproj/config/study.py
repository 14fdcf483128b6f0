"""A study: named variants of a config, for `xproj compare`."""

import tomllib
from collections.abc import Sequence
from itertools import product
from typing import Any

from xproj.base.errors import InputError
from xproj.config.loader import load_config
from xproj.config.recipes import merged
from xproj.config.root import Config
from xproj.formats.text.decoding import read_lines

Variants = dict[str, dict[str, Any]]  # name to the config keys that it overrides

_CURE = 'Give each variant a section such as [variants."greedy"], and under it config keys.'


def read_study(path: str) -> Variants:
    """Each table under `variants` is one; the file's other keys hold for all of them."""
    try:
        common = tomllib.loads("\n".join(read_lines(path)))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"not TOML: {error}", _CURE, path) from None
    variants = common.pop("variants", None)
    tables = isinstance(variants, dict) and all(isinstance(v, dict) for v in variants.values())
    if not variants or not tables:
        raise InputError("`variants` is missing, or is not made of sections", _CURE, path)
    return {name: merged(common, keys) for name, keys in variants.items()}


def setting_variants(setting: str) -> Variants:
    """From `filter.min_coverage=0.5,0.8`. The values are TOML's, or bare words."""
    key, _, text = (part.strip() for part in setting.partition("="))
    try:
        values = tomllib.loads(f"values = [{text}]")["values"]
    except tomllib.TOMLDecodeError:
        values = [word.strip() for word in text.split(",")]
    if not key or not values:
        cure = "Write a key and its values, as in --set parser.beam=1,8."
        raise InputError(f"cannot read --set {setting}", cure)
    variants = {}
    for value in values:
        keys = value
        for part in reversed(key.split(".")):
            keys = {part: keys}
        variants[f"{key}={value}"] = keys
    return variants


def crossed(axes: Sequence[Variants]) -> Variants:
    """Every way to take one variant from each axis."""
    variants = {}
    for names in product(*axes):
        keys: dict[str, Any] = {}
        for axis, name in zip(axes, names, strict=True):
            keys = merged(keys, axis[name])
        variants[", ".join(names)] = keys
    return variants


def varied_configs(paths: Sequence[str], variants: Variants) -> dict[str, dict[str, Config]]:
    """By variant and target, all checked. A variant skips a target that it names as a source."""
    targets: dict[str, str] = {}
    for path in paths:
        if not (target := load_config(path).target):
            raise InputError("this config has `targets`", "Give one config for each target.", path)
        if target in targets:
            cure = "Give one config for each target, and vary the rest with --set or --study."
            raise InputError(f"{targets[target]} has the same target, {target}", cure, path)
        targets[target] = path
    configs: dict[str, dict[str, Config]] = {}
    for name, keys in variants.items():
        try:
            configs[name] = {
                target: load_config(path, keys)
                for target, path in targets.items()
                if keys.get("sources") != [target]
            }
        except InputError as error:
            raise InputError(f"with `{name}`, {error.cause}", error.cure, error.file) from None
    return configs
