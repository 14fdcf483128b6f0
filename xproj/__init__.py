"""A dependency parser for a language with no treebank.

Load one with `load_model`, and give it text with `Model.parse`; see docs/api.md.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from xproj.errors import InputError

if TYPE_CHECKING:
    from xproj.formats.treebanks import read_treebank
    from xproj.model import Model, load_model
    from xproj.trees.sentences import Sentence

__version__ = "0.1.1"
__all__ = ["InputError", "Model", "Sentence", "load_model", "read_treebank"]

# Imported on first use, so that `xproj --help` does not wait for Numba.
_MODULES = {
    "Model": "xproj.model",
    "Sentence": "xproj.trees.sentences",
    "load_model": "xproj.model",
    "read_treebank": "xproj.formats.treebanks",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'xproj' has no attribute {name!r}")
    return getattr(import_module(_MODULES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
