"""How good a run's parser is, by the best evidence that there is."""

from collections.abc import Iterator, Sequence

from xproj.report.annotating import can_adapt, held_out_scores, next_annotation
from xproj.report.finding import Finding, Gravity, Metrics

_LOW_SCORE = 50


def expected_las(metrics: Metrics) -> Sequence[int] | None:
    """The likely range for the run's better parser."""
    encoder, validation = metrics.get("encoder", {}), held_out_scores(metrics)
    if encoder.get("is_better"):
        return encoder.get("estimated_las")  # type: ignore[no-any-return]
    if validation and validation["margin"] is not None:
        las, margin = validation["after"]["las"], validation["margin"]
        return max(round(las - margin), 0), min(round(las + margin), 100)
    return metrics.get("estimated_las")


def low_scores(metrics: Metrics) -> Iterator[Finding]:
    """Of the better parser. Gold trees count before an estimate, and own tags before gold ones."""
    more = "Add sources with the target's word order, or tagged target text under [tagger]."
    more = next_annotation(metrics) if can_adapt(metrics) else more
    encoder, expected = metrics.get("encoder", {}), expected_las(metrics)
    if encoder.get("is_better"):
        metrics = encoder["model"]
    las = metrics.get("las_predicted_tags", metrics.get("dev_las_predicted_tags"))
    if las is not None:
        if las < _LOW_SCORE:
            with_gold = metrics.get("las", metrics.get("dev_las"))
            evidence = (
                f"Its LAS is {las:.1f} with its own tags, and {with_gold:.1f} with gold tags."
            )
            yield Finding(Gravity.DOUBT, "The parser gets most words wrong", evidence, more)
    elif (uas := metrics.get("uas", metrics.get("dev_uas"))) is not None:
        if uas < _LOW_SCORE:
            yield Finding(
                Gravity.DOUBT,
                "The parser gets most heads wrong",
                f"Its UAS on your gold trees is {uas:.1f}.",
                "Check in the accuracy by label that the gold trees follow the sources' scheme. If "
                "they do, add a source whose word order is closer to the target's.",
            )
    elif expected and sum(expected) / 2 < _LOW_SCORE:
        evidence = "Expect a LAS of {} to {}: so many words in 100 get the right head and label."
        yield Finding(
            Gravity.DOUBT,
            "The parser probably gets most words wrong",
            evidence.format(*expected),
            more,
        )
