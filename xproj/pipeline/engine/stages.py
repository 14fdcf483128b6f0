"""The stages of one run: each keyed by its inputs and its code, then reused or made."""

import threading
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from pydantic import TypeAdapter

from xproj.base.notices import Notice, Noticed
from xproj.base.progress import interrupt, listening, log, warn
from xproj.formats.storage.folders import read_json, write_json
from xproj.pipeline.engine.cache import Facts, Stage, cached_stage
from xproj.pipeline.engine.code import code_digest
from xproj.pipeline.engine.fingerprint import Fingerprints
from xproj.pipeline.engine.together import together

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_AT_ONCE = 16


class Reached(Exception):
    """The stages that a run was to stop after are behind it."""


def kind_of(stage: str) -> str:
    """`parse` for the stages `parse-en` and `parse-de`."""
    return stage.partition("-")[0]


class Engine:
    # Modules that every stage can reach, but that decide nothing of what it writes.
    unkeyed: tuple[str, ...] = ("xproj.pipeline.engine", "xproj.base.progress")

    def __init__(self, cache: str, history: str | None) -> None:
        self.cache = cache
        self.until: str | None = None
        self.fingerprints = Fingerprints()
        self.stages: list[tuple[str, Stage[Any]]] = []
        self.notices: list[Notice] = []
        # What each stage depended on when it last ran here, to say why it runs again.
        self._history_path = history
        self._history: dict[str, dict[str, str]] = (history and read_json(history)) or {}
        self.is_first = not self._history
        self._names = Counter[str]()
        self._books = threading.RLock()  # for all of the above
        self._thread = threading.local()

    @property
    def warnings(self) -> list[str]:
        return [notice.text for notice in self.notices]

    def stage(self, name: str, build: Callable[[str], object], /, **inputs: Any) -> Stage[None]:
        """What `build(folder)` writes, run only if there is none for these inputs and its code."""
        return self._stage(name, build, None, inputs)

    def stage_with(
        self, facts: type[Facts], name: str, build: Callable[[str], Facts], /, **inputs: Any
    ) -> Stage[Facts]:
        """As `stage`, and what `build` returns is kept too."""
        return self._stage(name, build, facts, inputs)

    def each(
        self, work: Callable[[Item], Result], items: Iterable[Item], at_once: int = _MOST_AT_ONCE
    ) -> dict[Item, Result]:
        """Work on the items side by side. No two may make the same stage, and none call `each`.

        Their stages and warnings are recorded as if they had come in turn.
        """
        stages, notices = len(self.stages), len(self.notices)
        records = {item: list[object]() for item in items}

        def recorded(item: Item) -> Result:
            self._thread.records = records[item]
            try:
                return work(item)
            finally:
                del self._thread.records

        results = together([partial(recorded, item) for item in records], at_once, self.stop)
        order = [each for own in records.values() for each in own]
        self.stages[stages:] = sorted(self.stages[stages:], key=order.index)
        self.notices[notices:] = sorted(self.notices[notices:], key=order.index)
        return dict(zip(records, results, strict=True))

    def stop(self, threads: Sequence[threading.Thread]) -> None:
        """After an interrupt, end whatever these threads are doing."""
        interrupt(threads)

    def done_with(self, *kinds: str) -> None:
        """No stage of these kinds is still to come."""
        if self.until in kinds:
            raise Reached

    def warn(self, notice: Notice | str) -> None:
        with self.listening():
            warn(notice)

    def listening(self) -> AbstractContextManager[None]:
        """Take this block's warnings into `notices`, as those of a stage always are."""
        return listening(self._hear)

    def _hear(self, notice: Notice) -> bool:
        with self._books:
            if not (is_known := notice in self.notices):
                self._record(self.notices, notice)
        return is_known

    def _stage(
        self, name: str, build: Callable[[str], Any], facts: type | None, inputs: dict[str, Any]
    ) -> Stage[Any]:
        with self._books:
            digests = {each: self.fingerprints.of(inputs[each]) for each in sorted(inputs)}
            digests["code"] = code_digest(build, facts, unkeyed=self.unkeyed)
            key = self.fingerprints.of([2, name, digests])
            for _, stage in self.stages:
                if stage.key == key:
                    return stage
            # Two corpora may have files of one name; the second is no change to the first.
            self._names[name] += 1
            title = f"{name} ({self._names[name]})" if self._names[name] > 1 else name
            adapter: TypeAdapter[Any] = TypeAdapter(facts or type(None))

        def announced(folder: str) -> Any:
            before = self._history.get(title, digests)
            changed = ", ".join(each for each in digests if before.get(each) != digests[each])
            log(f"{title}: running" + (f" again; changed: {changed}" if changed else ""))
            notices: list[Notice] = []
            with self.listening(), listening(notices.append):
                result = build(folder)
            return [None if facts is None else adapter.dump_python(result, mode="json"), notices]

        stage = cached_stage(self.cache, name, key, announced)
        plain, notices = stage.facts
        stage = replace(stage, facts=adapter.validate_python(plain))
        for notice in notices:
            self.warn(Notice(*notice))
        log(f"{title}: reused" if stage.reused else f"{title}: done in {stage.seconds:.1f} s")
        with self._books:
            self._record(self.stages, (name, stage))
            if self._history_path and self._history.get(title) != digests:
                self._history[title] = digests
                write_json(self._history_path, self._history)
        for notice in stage.facts.notices if isinstance(stage.facts, Noticed) else ():
            self.warn(notice)
        return stage

    def _record(self, records: list[Item], record: Item) -> None:
        records.append(record)
        getattr(self._thread, "records", []).append(record)
