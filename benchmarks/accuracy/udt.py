"""The default recipe in the papers' setting: raw Europarl and news, and the target's own tags.

python -m benchmarks.accuracy.udt FOLDER
"""

import sys
from pathlib import Path

import xproj
from benchmarks.corpora import EUROPARL, raw_keys
from benchmarks.tables import print_by_language

ROWS = {
    "UAS on gold tags": "uas",
    "LAS on gold tags": "las",
    "UAS on its own tags": "uas_predicted_tags",
    "LAS on its own tags": "las_predicted_tags",
}


def figures(target: str, folder: Path) -> dict[str, float]:
    sources = [code for code in EUROPARL if code != target]
    keys = raw_keys(target, sources, ("europarl", "news")) | {"output": {"parsed": False}}
    metrics = xproj.run(keys, folder / target, cache=folder / "cache").metrics
    return {name: metrics[key] for name, key in ROWS.items()}


if __name__ == "__main__":
    print_by_language({target: figures(target, Path(sys.argv[1])) for target in EUROPARL[1:]})
