"""A module a method, each with `learn(run) -> Outcome`. A recipe's `method` names one."""

from collections.abc import Callable
from importlib import import_module
from pkgutil import iter_modules

from xproj.base.errors import InputError
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.run import Run


def method_named(name: str) -> Callable[[Run], Outcome]:
    known = [module.name for module in iter_modules(__path__) if not module.name.startswith("_")]
    if name not in known:
        raise InputError(f"there is no method `{name}`", f"Choose from {', '.join(known)}.")
    learn: Callable[[Run], Outcome] = import_module(f"{__name__}.{name}").learn
    return learn
