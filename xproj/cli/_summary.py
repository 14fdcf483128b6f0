"""The last lines of a run: what it got, and where it is."""

from typing import Any

from xproj.formats.files import exists, join

_OUTPUTS = {
    "parser.model": "the parser, for `xproj parse`",
    "treebank": "the projected trees, as Parquet; `xproj export` gives CoNLL-U",
    "revised": "those trees completed and corrected; `xproj export --revised`",
    "report.html": "how far to trust them, and what to try next",
    "metrics.json": "counts, scores and settings",
}


def summary(metrics: dict[str, Any], out: str) -> str:
    lines = []
    if metrics["sentences"]:
        drops = ", ".join(f"{reason} {count:,}" for reason, count in metrics["dropped"].items())
        kept = f"Kept {metrics['kept']:,} of {metrics['sentences']:,} sentences"
        lines.append(f"{kept}; dropped: {drops}" if drops else kept)
    for name, prefix in (("Dev", "dev_"), ("Test", "")):
        if f"{prefix}uas" in metrics:
            uas, las = metrics[f"{prefix}uas"], metrics[f"{prefix}las"]
            lines.append(f"{name} set, on gold tags: UAS {uas:.2f}, LAS {las:.2f}")
    paths = {join(out, name): meaning for name, meaning in _OUTPUTS.items()}
    width = max(map(len, paths))
    lines += [f"{path:<{width}}  {meaning}" for path, meaning in paths.items() if exists(path)]
    return "\n".join(lines)
