"""Sentences of a finished run, chosen as `xproj inspect` asks."""

import unicodedata
from collections.abc import Sequence

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.commands.finished_run import FinishedRun
from xproj.report.examples import Example, examples
from xproj.report.reasons import KEPT
from xproj.report.run_tables import RunTables
from xproj.report.search import find_rows

_NEVER_PROJECTED = "Sentences that were set aside before projection are in its rejects table."


def inspected(
    run: FinishedRun,
    limit: int,
    ids: Sequence[int],
    word: str | None,
    reason: str | None,
    source: str | None,
) -> list[Example]:
    run.treebank()
    out, metrics = run.folder, run.metrics
    sources = metrics["config"]["sources"]
    for kind, given, known in (
        ("reason", reason, [KEPT, *metrics["dropped"]]),
        ("source", source, sources),
    ):
        if given is not None and given not in known:
            raise InputError(
                f"this run has no {kind} `{given}`", f"Choose from {', '.join(known)}.", out
            )

    tables = RunTables.of(out, metrics)
    if gone := [name for name in sources if name not in tables.sources and source in (None, name)]:
        say(f"warning: the stages of {', '.join(gone)} are gone; run again to see their trees")
    # Text was normalised as it was read; an argument may hold bytes that are no text.
    word = word and unicodedata.normalize("NFC", word.encode(errors="replace").decode())
    rows = find_rows(tables, limit, ids=ids, word=word, reason=reason)
    absent = sorted(set(ids) - {row["sentence_id"] for row in rows})
    if absent and word is None and reason is None and len(rows) < limit:
        raise InputError(
            f"no sentence has the id {absent[0]}", f"Ids count from 0. {_NEVER_PROJECTED}", out
        )
    if not rows:
        raise InputError("no sentence matches", f"Leave a condition out. {_NEVER_PROJECTED}", out)
    return [
        each._replace(sources=[side for side in each.sources if source in (None, side.language)])
        for each in examples(tables, rows)
    ]
