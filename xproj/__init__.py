"""A dependency parser for a language with no treebank.

Make one with `run` or `train`, or load one with `load_model`; give it text with `Model.parse`.
See docs/reference/api.md.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from xproj.base.edits import note_files
from xproj.base.errors import InputError
from xproj.version import __version__ as __version__

if TYPE_CHECKING:
    from xproj.api import apply, run, train
    from xproj.formats.treebanks.reading import read_treebank
    from xproj.model.model import Model, load_model
    from xproj.trees.sentences import Sentence

__all__ = [
    "InputError",
    "Model",
    "Sentence",
    "apply",
    "load_model",
    "read_treebank",
    "run",
    "train",
]

note_files(__path__[0])  # so that nothing is cached under the key of code that is not running

# Imported on first use, so that `xproj --help` does not wait for Numba.
_MODULES = {
    "Model": "xproj.model.model",
    "Sentence": "xproj.trees.sentences",
    "apply": "xproj.api",
    "load_model": "xproj.model.model",
    "read_treebank": "xproj.formats.treebanks.reading",
    "run": "xproj.api",
    "train": "xproj.api",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'xproj' has no attribute {name!r}")
    return getattr(import_module(_MODULES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
