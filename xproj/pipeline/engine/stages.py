"""The stages of one run: each keyed by its inputs and its code, then reused or made."""

import threading
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import AbstractContextManager
from contextvars import ContextVar
from dataclasses import replace
from functools import cache, partial
from itertools import count
from typing import Any, TypeVar

from pydantic import TypeAdapter

from xproj.base.errors import InputError
from xproj.base.notices import Notice, Noticed
from xproj.base.progress import interrupt, listening, log, warn
from xproj.formats.storage.folders import read_json, remove, write_json
from xproj.pipeline.engine.cache import Facts, Stage, cached_stage, checkpoint_path
from xproj.pipeline.engine.code import code_of
from xproj.pipeline.engine.fingerprint import Fingerprints, short_digest
from xproj.pipeline.engine.together import together
from xproj.shards.workers import IN_PROCESS, Workers

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_AT_ONCE = 16
# Where this thread's work would come if every `each` took its items in turn.
_TURN, _CLOCK = ContextVar[tuple[int, ...]]("turn", default=()), count()


class Reached(Exception):
    """The stages that a run was to stop after are behind it."""


def kind_of(stage: str) -> str:
    """`parse` for the stages `parse-en` and `parse-de`."""
    return stage.partition("-")[0]


class Engine:
    # Modules or packages that every stage can reach, but that decide nothing of what it writes.
    unkeyed: tuple[str, ...] = (
        "xproj.pipeline.engine",
        "xproj.base.progress",
        "xproj.formats.storage.stores",
        "xproj.shards.files",
    )

    def __init__(self, cache: str, history: str | None, workers: Workers = IN_PROCESS) -> None:
        self.cache, self.workers = cache, workers
        self.until: str | None = None
        self.fingerprints = Fingerprints(workers)
        self.stages: list[tuple[str, Stage[Any]]] = []
        self.notices: list[Notice] = []
        # What each stage depended on when it last ran here, to say why it runs again.
        self._history_path = history
        self._history: dict[str, dict[str, str]] = (history and read_json(history)) or {}
        self.is_first = not self._history
        self._names = Counter[str]()
        self._turns: dict[Hashable, tuple[int, ...]] = {}  # of each stage's key, and each notice
        self._making: dict[str, threading.Lock] = {}
        self._made: dict[str, Stage[Any]] = {}
        self._books = threading.RLock()  # for all of the above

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
        """Work on the items side by side. Their stages and warnings are recorded in turn."""
        turns = {item: (*_TURN.get(), next(_CLOCK)) for item in items}

        def in_turn(item: Item) -> Result:
            outer = _TURN.set(turns[item])
            try:
                return work(item)
            finally:
                _TURN.reset(outer)

        results = together([partial(in_turn, item) for item in turns], at_once, self.stop)
        with self._books:
            self.stages[:] = sorted(self.stages, key=lambda each: self._turns.get(each[1].key, ()))
            self.notices[:] = sorted(self.notices, key=lambda each: self._turns.get(each, ()))
        return dict(zip(turns, results, strict=True))

    def stop(self, threads: Sequence[threading.Thread]) -> None:
        """After an interrupt, end whatever these threads are doing."""
        interrupt(threads)
        self.workers.stop(threads)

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
        return not self._record(self.notices, notice, notice)

    def _stage(
        self, name: str, build: Callable[[str], Any], facts: type | None, inputs: dict[str, Any]
    ) -> Stage[Any]:
        digests = {each: self.fingerprints.of(inputs[each]) for each in sorted(inputs)}
        code = code_of(build, facts, unkeyed=self.unkeyed)
        digests["the code" if "code" in inputs else "code"] = code.digest  # a language has one too
        key = short_digest([name, digests])

        def refuse_changes(*tainted: str) -> None:
            for path in (*self.fingerprints.changed_files(digests.values()), *code.changed_files()):
                for each in tainted:
                    remove(each)
                cure = "Start again once it is final; finished stages are kept."
                raise InputError("this was changed during the run", cure, path)

        def watched(title: str, folder: str) -> Any:
            before = self._history.get(title, digests)
            changed = ", ".join(each for each in digests if before.get(each) != digests[each])
            log(f"{title}: running" + (f" again; changed: {changed}" if changed else ""))
            notices: list[Notice] = []
            refuse_changes()
            try:
                with self.listening(), listening(notices.append):
                    result = build(folder)
            finally:
                refuse_changes(checkpoint_path(folder))  # it may have learnt from either version
            plain = facts and _adapter(facts).dump_python(result, mode="json")
            return [plain, list(dict.fromkeys(notices))]

        with self._making.setdefault(key, threading.Lock()):
            if key not in self._made:
                title = self._title(name)
                made = self._made[key] = cached_stage(
                    self.cache, name, key, partial(watched, title), self.workers
                )
                log(f"{title}: reused" if made.reused else f"{title}: done in {made.seconds:.1f} s")
                self._note_in_history(title, digests)
        plain, notices = self._made[key].facts
        stage = replace(self._made[key], facts=facts and _adapter(facts).validate_python(plain))
        self._record(self.stages, (name, stage), key)
        for notice in (
            *notices,
            *(stage.facts.notices if isinstance(stage.facts, Noticed) else ()),
        ):
            self.warn(Notice(*notice))
        return stage

    def _title(self, name: str) -> str:
        """Two corpora may have files of one name; the second is no change to the first."""
        with self._books:
            self._names[name] += 1
            return f"{name} ({self._names[name]})" if self._names[name] > 1 else name

    def _note_in_history(self, title: str, digests: dict[str, str]) -> None:
        with self._books:
            if self._history_path and self._history.get(title) != digests:
                self._history[title] = digests
                write_json(self._history_path, self._history)

    def _record(self, records: list[Item], record: Item, identity: Hashable) -> bool:
        """Whether it is new."""
        with self._books:
            turn = (*_TURN.get(), next(_CLOCK))
            if is_new := identity not in self._turns:
                records.append(record)
            self._turns[identity] = min(turn, self._turns.get(identity, turn))
        return is_new


@cache
def _adapter(facts: type) -> TypeAdapter[Any]:
    return TypeAdapter(facts)
