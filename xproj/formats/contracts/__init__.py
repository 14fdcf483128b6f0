"""The contracts of the Parquet tables, a file each. `make generated` copies them to schemas/."""

from importlib import import_module
from pkgutil import iter_modules

from xproj.formats.tables.contract import Contract


def all_contracts() -> dict[str, Contract]:
    modules = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
    values = (value for module in modules for value in vars(module).values())
    return {value.name: value for value in values if isinstance(value, Contract)}
