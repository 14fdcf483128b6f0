"""Which methods read which keys, and so which files a run learns from."""

from collections.abc import Iterator, Mapping
from typing import Any

from xproj.config.recipes import recipes
from xproj.config.root import Config
from xproj.config.section import Section
from xproj.formats.storage.input_path import InputPath

_VOTING = ("consensus", "projection", "density", "translate")
_PROJECTING = (*_VOTING, "correspondence", "relexicalise")
ADAPTING = ("consensus", "encoder")  # to a word list and a sample
_TRANSFERRING = ("delex", "fine_tune", "cascade")

# The longest match decides. A key that is not here is read by every method.
_READERS = {
    **dict.fromkeys(
        ("alignment", "bitext", "choice", "models", "aligner", "source_parser", "selection"),
        _PROJECTING,
    ),
    "projection": _VOTING,
    "projection.symmetrise": _PROJECTING,
    "projection.tag_rule": (*_VOTING, "relexicalise"),
    "filter": (*_VOTING, "correspondence"),
    "correspondence": ("correspondence", "translate"),
    "density": ("density",),
    "translate": ("translate",),
    "translate.pairs": ("translate", "consensus"),
    "relexicalise": ("relexicalise",),
    "consensus": ("consensus",),
    "spelling": ("consensus",),
    "monolingual": ("consensus", "encoder"),
    "monolingual.self_trained_words": ("consensus",),
    "encoder": ("consensus", "encoder"),
    "clusters": (*_PROJECTING, "encoder"),
    "tagger.from_links": _PROJECTING,
    "transfer": _TRANSFERRING,
    "sample": (*_TRANSFERRING, *ADAPTING),
    "wordlist": ADAPTING,
    "sample.epochs": ("fine_tune", "cascade"),
}
_ADDED_SAMPLE = ("sample.train", "sample.sentences")
_BY_LANGUAGE = ("annotated", "bitext", "treebanks", "models")


def is_read(config: Config, key: str) -> bool:
    return (key in _ADDED_SAMPLE and learns_from_sample(config)) or _reads(config.method, key)


def learns_from_sample(config: Config) -> bool:
    """Whether [sample] joins the trees of a method that could do without it."""
    is_added = config.selection.add_sample and config.method in _PROJECTING
    return is_added or bool(guiding_sample(config))


def guiding_sample(config: Config) -> tuple[str, ...]:
    """The files of [sample], if the run is to take on their conventions."""
    return config.sample.train if config.method in ADAPTING else ()


def unread_keys(config: Config) -> Iterator[str]:
    """A warning for each key of the user's that the recipe never looks at."""
    yield from config.warnings
    for key in config.given_keys:
        if not is_read(config, key):
            names = [name for name, each in recipes().items() if _reads(each.keys["method"], key)]
            warning = f"recipe {config.recipe} does not read `{key}`; these do: {', '.join(names)}"
            can_add = key in _ADDED_SAMPLE and config.method in _PROJECTING
            yield warning + ". Or set `add_sample = true` under [selection]" * can_add


def training_inputs(config: Config) -> dict[str, list[str]]:
    """The files that the run reads other than to score, by the dotted key that names them."""
    inputs: dict[str, list[str]] = {}
    for key, file in _files(config, ""):
        section, _, language = key.partition(".")
        languages = (*config.sources, *[config.target] * (section in ("annotated", "bitext")))
        is_unused = section == "evaluate" or (section in _BY_LANGUAGE and language not in languages)
        if not is_unused and is_read(config, key):
            inputs.setdefault(key, []).append(file)
    return inputs


def named_files(config: Config) -> list[str]:
    return [file for _, file in _files(config, "")]


def _reads(method: str, key: str) -> bool:
    section_and_name = ".".join(key.split(".")[:2])
    readers = _READERS.get(section_and_name) or _READERS.get(key.partition(".")[0])
    return readers is None or method in readers


def _files(value: Any, key: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, InputPath):
        yield key, value
    elif isinstance(value, tuple):
        for each in value:
            yield from _files(each, key)
    elif isinstance(value, Section | Mapping):
        for name, each in value if isinstance(value, Section) else value.items():
            yield from _files(each, f"{key}.{name}".lstrip("."))
