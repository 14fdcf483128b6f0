"""summary.parquet and the overview page, from a small row for each target."""

from collections.abc import Mapping, Sequence
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from xproj.formats.contracts.summary import SUMMARY
from xproj.formats.storage.files import atomic_write, join
from xproj.pipeline.output.folder import REPORT, SUMMARY_FILE
from xproj.report.privacy import without_folders
from xproj.report.rendering import render
from xproj.report.scores import expected_las

Row = dict[str, Any]

OK, FAILED = "ok", "failed"


def row_of(metrics: Mapping[str, Any]) -> Row:
    config, parsed = metrics["config"], metrics.get("parsed", {})
    weights = metrics.get("source_weights") or metrics.get("transfer_sources")
    sources, standings = (
        list(dict.fromkeys([*(weights or ()), *config["sources"]])),
        metrics.get("candidates", {}),
    )
    low, high = expected_las(metrics) or (None, None)
    return {
        **{name: metrics[name] for name in SUMMARY.schema.names if name in metrics},
        "language": config["target"],
        "status": OK,
        "findings": [each["title"] for each in metrics["findings"] if each["gravity"] != "note"],
        "sources": sources,
        "source_weights": [weights[c]["weight"] if c in weights else 0 for c in sources]
        if weights
        else None,
        "source_reasons": [standings[c]["reason"] if c in standings else "named" for c in sources],
        "coverage": round(metrics["kept"] / metrics["sentences"], 4)
        if metrics["sentences"]
        else None,
        "parsed_sentences": parsed.get("sentences"),
        "parsed_words": parsed.get("words"),
        "estimated_las_low": low,
        "estimated_las_high": high,
    }


def failed_row(language: str, error: str) -> Row:
    return {
        "language": language,
        "status": FAILED,
        "error": error.encode(errors="backslashreplace").decode(),
    }


def write_summary(
    out: str, rows: Sequence[Row], job: Mapping[str, Any], private: Sequence[str]
) -> pa.Table:
    """The page, which is passed on, names no folder of the `private` paths."""
    table = pa.Table.from_pylist(list(rows), SUMMARY.schema)
    shown = without_folders({"rows": table.to_pylist(), "job": job}, private)
    with atomic_write(join(out, REPORT)) as stream:
        stream.write(render("overview.html", **shown).encode())
    with atomic_write(join(out, SUMMARY_FILE)) as stream:
        pq.write_table(table, stream, compression="zstd")
    return table
