"""report.html: one file with no script, of a size that does not grow with the corpus."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from xproj.projection.survey import Survey
from xproj.report import estimate, plots
from xproj.report.accuracy import by_label, by_length
from xproj.report.agreement import CALIBRATION
from xproj.report.along import Along, Fault
from xproj.report.annotating import held_out_scores
from xproj.report.examples import Example, examples
from xproj.report.finding import Metrics
from xproj.report.findings import findings, other_warnings
from xproj.report.reasons import KEPT
from xproj.report.rendering import render
from xproj.report.run_tables import RunTables
from xproj.report.scores import expected_las
from xproj.report.search import Row, find_rows
from xproj.report.verdict import Verdict, verdict
from xproj.trees.sentences import Sentences

_CANDIDATES, _IDEAL_WORDS, _MOST_WORDS = 20, 11, 80
_MOST_DRAWN_WORDS = 4000  # each takes under a kilobyte


def report_page(
    metrics: Metrics,
    survey: Survey,
    tables: RunTables,
    scored: tuple[str, Sentences, Sentences] | None,
) -> tuple[str, Verdict]:
    """`scored` is the name of a gold set, its trees and the parser's."""
    sources = metrics["config"]["sources"] if survey else ()
    candidates = metrics.get("candidates", {})
    linked = (name for name in sources if name not in candidates or candidates[name]["votes"])
    along = {name: Along.of(survey, name) for name in linked}
    faults = [fault for each in along.values() if (fault := each.fault())]
    pictures: dict[str, Any] = {}
    if survey:
        pictures["links"] = plots.link_density(along, faults)
        pictures["coverage"] = plots.coverage(*(survey.of("coverage", of) for of in ("all", KEPT)))
    if metrics["epochs"]:
        pictures["training"] = plots.training(metrics["epochs"])
    judged = verdict(metrics, findings(metrics, survey, along))
    page = render(
        "report.html",
        metrics=metrics,
        config=metrics["config"],
        verdict=judged,
        warnings=other_warnings(metrics),
        calibration=CALIBRATION,
        estimate_calibration=estimate.CALIBRATION,
        encoder_calibration=estimate.ENCODER_CALIBRATION,
        encoder=metrics.get("encoder"),
        expected=expected_las(metrics),
        held_out=held_out_scores(metrics),
        survey=survey,
        along=along,
        plots=pictures,
        gold=scored and scored[0],
        by_label=scored and by_label(*scored[1:]),
        by_length=scored and by_length(*scored[1:]),
        examples=list(_small(examples(tables, _chosen(tables, metrics["dropped"], faults)))),
    )
    return page, judged


def _chosen(tables: RunTables, drops: Mapping[str, int], faults: Sequence[Fault]) -> list[Row]:
    """From where the links go wrong, from the treebank, and for each reason to drop."""
    searches: list[tuple[int, dict[str, Any]]] = [
        (2, {"first_id": (fault.first_id + fault.last_id) // 2})
        for fault in faults[:1]
        if not fault.is_local
    ]
    searches += [(3, {"reason": KEPT}), *((2, {"reason": reason}) for reason in drops)]
    chosen: dict[int, Row] = {}
    for count, conditions in searches:
        rows = find_rows(tables, _CANDIDATES, **conditions)
        rows = [row for row in rows if 0 < len(row["forms"]) <= _MOST_WORDS]
        rows.sort(key=lambda row: abs(len(row["forms"]) - _IDEAL_WORDS))
        chosen |= {row["sentence_id"]: row for row in rows[:count]}
    return list(chosen.values())


def _small(found: Sequence[Example]) -> Iterator[Example]:
    share = _MOST_DRAWN_WORDS // max(len(found), 1)
    for example in found:
        sides, room = [], share
        for side in example.sources:
            if (size := len(side.words) + len(side.links) + len(example.words)) <= room:
                sides.append(side)
                room -= size
        yield example._replace(sources=sides)
