"""`{language}` in a path: the files that it finds, and the keys that one target gets from them."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from xproj.base.errors import InputError
from xproj.base.languages import closest_name, individual_code, same_language
from xproj.config.paths import absolute_pattern
from xproj.config.sections.bitext import Bitext
from xproj.formats.storage.files import expand

LANGUAGE, EACH = "{language}", "each"

_ABOUT_THE_TARGET = (
    "clusters.file",
    "evaluate.dev",
    "evaluate.test",
    "monolingual.text",
    "sample.train",
    "tagger.train",
    "transfer.parsers",
    "wordlist.file",
)
_WITH_TREES = ("annotated", "treebanks", "models")
_PIECES = re.compile(r"(\{language\}|\*|\?|\[!?[^]/]+\])")
_CODE = r"(?P<language>[A-Za-z][A-Za-z0-9_-]*?)(?![a-z])"

Values = dict[str, Any]


class Patterns:
    """A config's keys as they were written. Each pattern's folder is listed once."""

    def __init__(self, values: Values, folder: str) -> None:
        self._values, self._folder = values, folder
        self._found: dict[str, dict[str, dict[str, list[str]]]] = {}
        given = values.get("bitext")
        self._bitexts = [each for each in _listed(given) if isinstance(each, dict)]

    @property
    def has_candidates(self) -> bool:
        """Whether a pattern found the sources, so that one that is of no use may be left out."""
        found = any(EACH in self._section(name) for name in _WITH_TREES)
        return found and "sources" not in self._values

    def targets(self) -> Any:
        if (given := self._values.get("targets", ())) != "all":
            return given
        with_trees = {
            individual_code(name) for name in self._named(map(self._section, _WITH_TREES))
        }
        found = [n for n in self._named(self._bitexts) if individual_code(n) not in with_trees]
        if not found:
            cause = 'there is no language for `targets = "all"`: none has text and no treebank'
            raise InputError(cause, "Check `each` under [[bitext]], or name the targets.")
        return sorted(found)

    def of_sources(self, targets: list[str]) -> Values:
        """What all the targets share. One stands for them where a reader asks for another side."""
        if len(targets) > 1:
            self._require_own_files()
        return self._filled(None, self._sources(), targets[:1]) | {"targets": targets}

    def of_target(self, target: str) -> Values:
        """A target never learns from a treebank that a pattern or a list of targets gave it."""
        is_alone = "targets" not in self._values
        as_written = self._values.get("sources") or [
            name for each in _WITH_TREES for name in self._section(each) if name != target
        ]
        sources = [
            name
            for name in self._sources()
            if (is_alone and name in as_written) or not same_language(name, target)
        ]
        values = self._filled(target, sources, [target]) | {"target": target}
        return {key: value for key, value in values.items() if key != "targets"}

    def _sources(self) -> list[str]:
        if "sources" in self._values:
            return [name for name in _listed(self._values["sources"]) if isinstance(name, str)]
        return self._named(map(self._section, _WITH_TREES))

    def _filled(self, target: str | None, sources: list[str], targets: list[str]) -> Values:
        values = dict(self._values)
        for name, section in self._values.items():
            if name in _WITH_TREES and EACH in self._section(name):
                wanted = [*sources, *targets * (name == "annotated")]
                values[name] = self._with_languages(section, wanted, is_one=name == "models")
                del values[name][EACH]
            elif isinstance(section, dict):
                own = {key: self._own(value, target) for key, value in section.items()}
                values[name] = {key: value for key, value in own.items() if value is not None}
                if name == "encoder" and "model" in own and own["model"] is None:
                    del values[name]
        if any(EACH in bitext for bitext in self._bitexts):
            values["bitext"] = [
                self._with_languages(each, [*sources, *targets]) for each in self._bitexts
            ]
        if self.has_candidates or "targets" in self._values:
            values["sources"] = sources
        return values

    def _with_languages(self, section: Values, names: list[str], is_one: bool = False) -> Values:
        """A language that is named keeps its own files."""
        if EACH not in section:
            return section
        filled = section | {EACH: [_path_of(each) for each in _listed(section[EACH])]}
        named = {individual_code(name) for name in section if name not in Bitext.model_fields}
        for name in (name for name in names if individual_code(name) not in named):
            files = [file for each in _listed(section[EACH]) for file in self._files(each, name)]
            if files:
                filled[name] = files[0] if is_one else files
        return filled

    def _own(self, value: Any, target: str | None) -> Any:
        """None if the target has no such file."""
        if not any(LANGUAGE in _path_of(each) for each in _listed(value)):
            return value
        files = [
            file
            for each in _listed(value)
            for file in (self._files(each, target) if LANGUAGE in _path_of(each) else [each])
        ]
        return (files[0] if len(files) == 1 else files) if files else None

    def _files(self, pattern: Any, language: str | None) -> list[Any]:
        by_name = self._matches(_path_of(pattern)).get(individual_code(language or ""), {})
        name = closest_name(language, by_name) if language else None
        paths = by_name[name] if name else []
        return [pattern | {"file": path} if isinstance(pattern, dict) else path for path in paths]

    def _named(self, sections: Iterable[Values]) -> list[str]:
        """The languages of these sections. Of fr and fra, only the first to be named is kept."""
        named, found = list[str](), list[str]()
        for section in sections:
            named += [name for name in section if name not in Bitext.model_fields]
            for pattern in _listed(section.get(EACH, ())):
                found += (n for by in self._matches(_path_of(pattern)).values() for n in by)
        names = {_spelt(name): name for name in reversed([*named, *sorted(found)])}
        return list(dict.fromkeys([*named, *(names[_spelt(name)] for name in sorted(found))]))

    def _matches(self, pattern: str) -> dict[str, dict[str, list[str]]]:
        """The paths by each language's code, and by its name in them."""
        if LANGUAGE not in pattern:
            cure = f'Write it where the files differ, as in each = "text/{LANGUAGE}.txt".'
            raise InputError(f"the pattern `{pattern}` has no {LANGUAGE}", cure)
        if pattern not in self._found:
            found = defaultdict[str, dict[str, list[str]]](dict)
            for name, path in _matching(pattern, self._folder):
                found[individual_code(name)].setdefault(name, []).append(path)
            self._found[pattern] = dict(found)
        return self._found[pattern]

    def check(self) -> None:
        """A pattern that finds nothing at all is a slip, and no language's own lack."""
        for section in (*self._bitexts, *map(self._section, _WITH_TREES)):
            patterns = [_path_of(each) for each in _listed(section.get(EACH, ()))]
            if patterns and not any(map(self._matches, patterns)):
                raise InputError(f"no file matches `{patterns[0]}`", "Check the path.")

    def idle(self) -> Iterator[str]:
        """A warning for each pattern of a target's key that finds no language's file."""
        for key, paths in self._target_paths():
            for path in (path for path in paths if LANGUAGE in path and not self._matches(path)):
                yield f"`{key}`: no file matches `{path}`, so every target goes without"

    def _require_own_files(self) -> None:
        for key, paths in self._target_paths():
            if any(LANGUAGE not in path for path in paths):
                cure = f"Put {LANGUAGE} in its path. A target with no such file goes without."
                raise InputError(f"`{key}` would give one language's file to every target", cure)

    def _target_paths(self) -> Iterator[tuple[str, list[str]]]:
        for key in _ABOUT_THE_TARGET:
            section, name = key.split(".")
            yield key, list(map(_path_of, _listed(self._section(section).get(name, ()))))

    def _section(self, name: str) -> Values:
        section = self._values.get(name)
        return section if isinstance(section, dict) else {}


def _matching(pattern: str, folder: str) -> Iterator[tuple[str, str]]:
    """Each file, after the language in its path."""
    start = min(found.start() for found in _PIECES.finditer(pattern))
    tail = pattern[pattern.rfind("/", 0, start) + 1 :].rstrip("/")
    wildcards = {"*": "[^/]*", "?": "[^/]", LANGUAGE: "(?P=language)"}
    pieces = (
        wildcards.get(piece, piece.replace("[!", "[^")) if place % 2 else re.escape(piece)
        for place, piece in enumerate(_PIECES.split(tail))
    )
    rule = re.compile("/" + "".join(pieces).replace(wildcards[LANGUAGE], _CODE, 1) + "$")
    with suppress(InputError):
        for path in expand(absolute_pattern(pattern.replace(LANGUAGE, "*"), folder or ".")):
            if found := rule.search(path):
                yield found["language"], path


def _spelt(name: str) -> tuple[str, ...]:
    return individual_code(name), *re.split("[-_]", name.lower())[1:]


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _path_of(value: Any) -> str:
    path = value.get("file") if isinstance(value, dict) else value
    return os.fspath(path) if isinstance(path, str | os.PathLike) else ""
