"""One run: its config, its output folder, and the stages that it has gone through."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, Any

from xproj import __version__
from xproj.config.root import Config
from xproj.formats.files import Location, check_writable, join, local_path
from xproj.formats.folders import read_json, write_json
from xproj.interrupts import unmasked_interrupts
from xproj.pipeline.fingerprint import Fingerprints
from xproj.pipeline.output_folder import STAGES, claimed
from xproj.pipeline.stages import Build, Stage, cached_stage
from xproj.progress import say

if TYPE_CHECKING:
    from xproj.spark.session import SparkSession


class Reached(Exception):
    """The stage that a run was to stop after is behind it."""


def kind_of(stage: str) -> str:
    """`parse` for the stages `parse-en` and `parse-de`."""
    return stage.partition("-")[0]


class Run:
    def __init__(self, config: Config, out: str, cache: str, master: str | None) -> None:
        self.config, self.out, self.cache, self.master = config, out, cache, master
        self.threads = config.parser.threads
        self.until: str | None = None
        self.fingerprints = Fingerprints()
        self.stages: list[tuple[str, Stage]] = []
        self.warnings: list[str] = []
        # What each stage depended on when it last ran here, to say why it runs again.
        self._history_path = join(out, STAGES, "history.json")
        self._history: dict[str, dict[str, str]] = read_json(self._history_path) or {}

    @cached_property
    def spark(self) -> "SparkSession":
        from xproj.spark.session import spark_session

        return spark_session(self.master)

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


@contextmanager
def open_run(
    config: Config, out: Location, cache: Location | None = None, master: str | None = None
) -> Iterator[Run]:
    """A run that has the output folder to itself. Stage results go to `cache`, or under `out`."""
    out = _absolute(out)
    cache = join(out, STAGES) if cache is None else _absolute(cache)
    with claimed(out):
        check_writable(join(cache, "probe"))
        try:
            with unmasked_interrupts():
                yield Run(config, out, cache, master)
        except KeyboardInterrupt:
            say("finished stages and epochs are kept; the same command goes on from there")
            raise


def _absolute(folder: Location) -> str:
    # Executors have their own working folder.
    local = local_path(folder)
    return os.fspath(folder).rstrip("/") if local is None else os.path.abspath(local)
