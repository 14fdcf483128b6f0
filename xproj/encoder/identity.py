"""Finding an encoder's files, by hub name or folder, and telling one encoder from another."""

import hashlib
import json
import os
from contextlib import suppress
from fnmatch import fnmatch
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from xproj.base.errors import InputError

FOLDER_VARIABLE = "XPROJ_ENCODER"

_WEIGHTS, _INDEX = "model*.safetensors", "model.safetensors.index.json"
_VOCABULARIES = (
    *("tokenizer.json", "vocab.*", "sentencepiece*.model", "spiece.model", "spm.model"),
    "tokenizer.model",
)
_FILES = (
    *(_WEIGHTS, _INDEX, "config.json", "tokenizer_config.json", "special_tokens_map.json"),
    *("added_tokens.json", "merges.txt", "bpe.codes", "dict.txt", *_VOCABULARIES),
)


class EncoderId(NamedTuple):
    name: str  # on the hub, or an absolute path
    revision: str | None  # the hub's commit
    digest: str  # of the weights, config and tokenizer


def identified(name: str, revision: str | None = None) -> EncoderId:
    """The encoder that has this name now. It is downloaded if need be."""
    require_extra()
    if os.path.isabs(name):
        return EncoderId(name, None, _digest(name))
    folder = _downloaded(name, revision)
    return EncoderId(name, Path(folder).name, _digest(folder, name))


def folder_of(encoder: EncoderId) -> str:
    """Where this very encoder is on this machine."""
    require_extra()
    name, revision, digest = encoder
    folder = os.environ.get(FOLDER_VARIABLE) or name
    if folder == name and not os.path.isabs(name):
        folder = _downloaded(name, revision)
    elif not os.path.isdir(folder):
        cure = f"Put it back, or set {FOLDER_VARIABLE} to the folder of a copy."
        raise InputError("the encoder's folder is not there", cure, folder)
    if _digest(folder) != digest:
        which = f"{name} at revision {revision}" if revision else name
        cause = f"this is a different encoder from the {which} that the head was trained on"
        cure = f"Set {FOLDER_VARIABLE} to a folder that holds that one, or train again."
        raise InputError(cause, cure, folder)
    return folder


def require_extra() -> None:
    for library in ("torch", "transformers", "huggingface_hub"):
        if find_spec(library) is None:
            cause = f"an encoder needs {library}, which is not installed"
            raise InputError(cause, "Install it with: pip install 'xproj[encoder]'")


def _downloaded(name: str, revision: str | None) -> str:
    from huggingface_hub import errors, get_cached_repo_tree, snapshot_download

    def snapshot(revision: str | None, offline: bool) -> str:
        return snapshot_download(
            name, revision=revision, allow_patterns=list(_FILES), local_files_only=offline
        )

    # A whole copy is used as it is: a rerun then needs no network, and keeps its stages.
    here = None
    with suppress(OSError, ValueError, errors.CachedRepoTreeNotFoundError):
        here = snapshot(revision, offline=True)
        # Only with the hub's list of files does the library know whether a copy is whole.
        get_cached_repo_tree(name, revision=Path(here).name)
        return here
    if here:
        with suppress(Exception):  # with no network, it may be whole all the same
            snapshot(Path(here).name, offline=False)
            get_cached_repo_tree(name, revision=Path(here).name)
            return snapshot(Path(here).name, offline=True)
        if not _is_whole(here):
            cause = f"the encoder {name} cannot be downloaded, and the copy here is not whole"
            raise InputError(cause, "Check the network and run again; the download goes on.")
        return here
    try:
        return snapshot(revision, offline=False)
    except (errors.HFValidationError, errors.RepositoryNotFoundError):
        cause = f"the encoder {name} is neither a folder nor a model on the Hugging Face hub"
        raise InputError(cause, "Check its name; for a private one, set HF_TOKEN.") from None
    except errors.RevisionNotFoundError:
        raise InputError(f"the encoder {name} has no revision {revision}", "Check it.") from None
    except Exception as error:  # the hub's, its HTTP client's or the disk's
        cause = f"the encoder {name} cannot be downloaded ({type(error).__name__})"
        cure = "Check its name and the network, or copy its files to a folder and name that."
        raise InputError(cause, cure) from None


def _is_whole(folder: str) -> bool:
    """As far as can be told without the hub."""
    names = {file.name for file in Path(folder).iterdir() if file.is_file()}
    weights = _shards(Path(folder, _INDEX)) if _INDEX in names else {"model.safetensors"}
    has_vocabulary = any(fnmatch(name, pattern) for name in names for pattern in _VOCABULARIES)
    return has_vocabulary and {"config.json", *weights} <= names


def _digest(folder: str, name: str | None = None) -> str:
    files = [
        file
        for file in sorted(Path(folder).glob("*"))
        if file.is_file() and any(fnmatch(file.name, pattern) for pattern in _FILES)
    ]
    names = {file.name for file in files}
    if "config.json" not in names:
        cure = "Name a folder that `save_pretrained` wrote, or a model on the Hugging Face hub."
        raise InputError("there is no encoder here: no config.json", cure, name or folder)
    weights = _shards(Path(folder, _INDEX)) if _INDEX in names else {"model.safetensors"}
    if not all(each in names and fnmatch(each, _WEIGHTS) for each in weights):
        cause = "the encoder has no weights in safetensors, and other formats can run code"
        raise InputError(cause, "Convert them, or choose another encoder.", name or folder)
    contents = [(f.name, _content(f, f.stat().st_size, f.stat().st_ctime_ns)) for f in files]
    return hashlib.sha256(json.dumps(contents).encode()).hexdigest()


def _shards(index: Path) -> set[str]:
    try:
        return set(json.loads(index.read_bytes())["weight_map"].values())
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError("this is no index of weights", "Copy the encoder again.", index) from None


@cache
def _content(file: Path, size: int, changed: int) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
