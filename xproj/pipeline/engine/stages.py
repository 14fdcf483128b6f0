"""The stages of one run: each keyed by what it depends on, then reused or made."""

from typing import Any

from xproj import __version__
from xproj.formats.folders import read_json, write_json
from xproj.pipeline.engine.cache import Build, Stage, cached_stage
from xproj.pipeline.engine.fingerprint import Fingerprints
from xproj.progress import say


class Reached(Exception):
    """The stage that a run was to stop after is behind it."""


def kind_of(stage: str) -> str:
    """`parse` for the stages `parse-en` and `parse-de`."""
    return stage.partition("-")[0]


class Engine:
    def __init__(self, cache: str, history: str) -> None:
        self.cache = cache
        self.until: str | None = None
        self.fingerprints = Fingerprints()
        self.stages: list[tuple[str, Stage]] = []
        self.warnings: list[str] = []
        # What each stage depended on when it last ran here, to say why it runs again.
        self._history_path = history
        self._history: dict[str, dict[str, str]] = read_json(self._history_path) or {}

    def stage(self, name: str, build: Build, /, **dependencies: Any) -> Stage:
        """The result of `build(folder)`, run only if there is none for these dependencies."""
        if kind_of(name) != self.until and self.until in [kind_of(done) for done, _ in self.stages]:
            raise Reached
        digests = {each: self.fingerprints.of(dependencies[each]) for each in sorted(dependencies)}
        digests["version"] = self.fingerprints.of([__version__, digests.get("version")])
        key = self.fingerprints.of([name, digests])
        for _, stage in self.stages:
            if stage.key == key:
                return stage

        # Two corpora may have files of one name; the second is no change to the first.
        namesakes = sum(done == name for done, _ in self.stages)
        title = f"{name} ({namesakes + 1})" if namesakes else name

        def announced(folder: str) -> Any:
            before = self._history.get(title, digests)
            changed = ", ".join(each for each in digests if before.get(each) != digests[each])
            say(f"{title}: running" + (f" again; changed: {changed}" if changed else ""))
            return build(folder)

        stage = cached_stage(self.cache, name, key, announced)
        say(f"{title}: reused" if stage.reused else f"{title}: done in {stage.seconds:.1f} s")
        self.stages.append((name, stage))
        if self._history.get(title) != digests:
            self._history[title] = digests
            write_json(self._history_path, self._history)
        for warning in stage.facts.get("warnings", ()):
            self.warn(warning)
        return stage

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)
            say(f"warning: {message}")
