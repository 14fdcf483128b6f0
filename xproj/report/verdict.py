"""The first thing that the report says: whether to trust the run, and what to try next."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from xproj.report.annotating import can_adapt, next_annotation
from xproj.report.finding import Finding, Gravity, Metrics
from xproj.report.scores import expected_las


class Verdict(NamedTuple):
    kind: Literal["fault", "doubt", "sound", "unchecked"]
    title: str
    evidence: str
    next_step: str
    also: Sequence[Finding]

    def as_metrics(self) -> dict[str, Any]:
        own = {"gravity": self.kind, "title": self.title, "evidence": self.evidence}
        findings = [own | {"cure": self.next_step}] * (self.kind in ("fault", "doubt"))
        findings += [each._asdict() | {"gravity": each.gravity.name.lower()} for each in self.also]
        return {"verdict": self.kind, "findings": findings, "next_step": self.next_step}


def verdict(metrics: Metrics, findings: Sequence[Finding]) -> Verdict:
    if findings and findings[0].gravity != Gravity.NOTE:
        gravity, title, evidence, cure = findings[0]
        return Verdict(
            "fault" if gravity == Gravity.FAULT else "doubt", title, evidence, cure, findings[1:]
        )
    sources = metrics["config"]["sources"]
    if not metrics["sentences"]:
        sample = metrics.get("sample_sentences", metrics.get("sample", {}).get("sentences"))
        learnt_from = [f"the trees of {', '.join(sources)}"] * bool(sources)
        learnt_from += [f"{sample or 0:,} gold sentences of the target"] * bool(sample)
        return Verdict(
            "unchecked",
            "This parser was made without projection",
            f"It learnt from {' and '.join(learnt_from) or 'saved parsers'}. With no links to "
            "check, only gold trees can say how good it is.",
            "If you have parallel text, add it under [[bitext]] and leave `recipe` out."
            if _is_scored(metrics)
            else _ANNOTATE,
            findings,
        )
    next_step = "Add parallel text, best from the domain that you will parse."
    if len(sources) == 1:
        next_step = "Add source languages: a vote fills the gaps of one source and corrects it."
        next_step += f" {next_annotation(metrics)}" if can_adapt(metrics) else ""
    elif can_adapt(metrics):
        next_step = next_annotation(metrics)
    elif not _is_scored(metrics):
        next_step = _ANNOTATE
    evidence = (
        f"{metrics['kept']:,} of {metrics['sentences']:,} sentences were kept, and the checks "
        "found no widespread shift, tag mismatch or lack of links."
    )
    if (expected := expected_las(metrics)) and not _is_scored(metrics):
        evidence += " Expect a LAS of {} to {}.".format(*expected)
    return Verdict("sound", "The projection looks sound", evidence, next_step, findings)


_ANNOTATE = (
    "Give 50 or so target sentences their trees, and name the file as `dev` under [evaluate]."
)


def _is_scored(metrics: Metrics) -> bool:
    return "uas" in metrics or "dev_uas" in metrics
