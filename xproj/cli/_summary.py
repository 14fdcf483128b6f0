"""The last lines of a run: what it got, and where it is."""

from collections.abc import Iterator
from typing import Any

from xproj.formats.storage.files import exists, join
from xproj.report.annotating import held_out_scores
from xproj.report.scores import expected_las

_OUTPUTS = {
    "parser.model": "the parser, for `xproj parse`",
    "encoder.model": "the more accurate parser; it needs the encoder, and is far slower",
    "treebank": "the projected trees, as Parquet; `xproj export` gives CoNLL-U",
    "revised": "those trees completed and corrected; `xproj export --revised`",
    "parsed": "all the text, parsed, as Parquet",
    "report.html": "how far to trust them, and what to try next",
    "metrics.json": "counts, scores and settings",
}
_JOB_OUTPUTS = {
    "languages": "a run folder for each, with its parser.model",
    "parsed": "all their text, parsed, as Parquet",
    "summary.parquet": "a row for each: its verdict, counts and scores, or why it failed",
    "report.html": "the overview",
}


def summary(metrics: dict[str, Any], out: str) -> str:
    lines = []
    if metrics["sentences"]:
        drops = ", ".join(f"{reason} {count:,}" for reason, count in metrics["dropped"].items())
        kept = f"Kept {metrics['kept']:,} of {metrics['sentences']:,} sentences"
        lines.append(f"{kept}; dropped: {drops}" if drops else kept)
    for name, prefix in (("Dev", "dev_"), ("Test", "")):
        if f"{prefix}tag_accuracy" in metrics:
            keys = ("las_predicted_tags", "uas_predicted_tags", "tag_accuracy")
            las, uas, tags = (metrics[prefix + key] for key in keys)
            lines.append(
                f"{name} set, on its own tags: LAS {las:.2f}, UAS {uas:.2f}, tags {tags:.2f}"
            )
        if f"{prefix}uas" in metrics:
            uas, las = metrics[f"{prefix}uas"], metrics[f"{prefix}las"]
            lines.append(f"{name} set, on gold tags: UAS {uas:.2f}, LAS {las:.2f}")
    encoder = metrics.get("encoder", {})
    lines += _encoder(encoder) if encoder else []
    lines += _annotation(metrics)
    is_scored = {"las", "dev_las"} & metrics.keys() or held_out_scores(metrics)
    if (expected := expected_las(metrics)) and not is_scored and metrics.get("verdict") != "fault":
        whose = "of encoder.model" if encoder.get("is_better") else "on its own tags"
        lines.append("Estimated LAS {}: {} to {}".format(whose, *expected))
    elif "estimate_signs" in metrics and not is_scored:
        lines.append("There is too little text to estimate its LAS")
    return "\n".join([*lines, *_listing(out, _OUTPUTS)])


def job_summary(rows: list[dict[str, Any]], out: str) -> str:
    failed = [row["language"] for row in rows if row["status"] == "failed"]
    lines = [f"{len(rows) - len(failed):,} of {len(rows):,} languages have a parser"]
    lines += [f"Failed: {', '.join(failed)}"] * bool(failed)
    return "\n".join([*lines, *_listing(out, _JOB_OUTPUTS)])


def _listing(out: str, outputs: dict[str, str]) -> list[str]:
    paths = {join(out, name): meaning for name, meaning in outputs.items()}
    width = max(map(len, paths))
    return [f"{path:<{width}}  {meaning}" for path, meaning in paths.items() if exists(path)]


def _annotation(metrics: dict[str, Any]) -> Iterator[str]:
    if validation := held_out_scores(metrics):
        before, after = (validation[when]["las"] for when in ("before", "after"))
        line = f"LAS {after:.2f}, against {before:.2f} without it"
        if on_gold := validation.get("on_gold_words"):
            line = f"from raw text, {line}; on gold words, {on_gold['las']:.2f}"
        yield f"Cross-validated on the sample: {line}"
    if words := metrics.get("wordlist"):
        line = f"Word list: {words['words']:,} words, {words['absent']:,} not in the corpus"
        examples = ", ".join(
            f"{each['word']!r} {' '.join(each['listed'])}, not {each['found']}"
            for each in words["with_corpus"][:1]
        )
        yield (
            f"{line}; {words['overruled']:,} conflict with it, such as {examples}"
            if examples
            else line
        )


def _encoder(facts: dict[str, Any]) -> Iterator[str]:
    for name, prefix in (("Dev", "dev_"), ("Test", "")):
        if (las := facts["model"].get(f"{prefix}las_predicted_tags")) is not None:
            yield f"{name} set, encoder.model on its own tags: LAS {las:.2f}"
    if facts["agreement"] is not None:
        verb = "knows" if facts["knows_language"] else "does not know"
        yield f"The encoder {verb} this language; trust in it: {facts['weight']:.0%}"
