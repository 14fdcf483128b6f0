"""`lacroix2016` on the prepared Europarl sample: from English alone, and from five sources.

python -m benchmarks.papers.replication FOLDER
"""

import sys
from pathlib import Path

import xproj
from benchmarks.corpora import DATA, EUROPARL, prepared_keys
from benchmarks.tables import print_by_language


def figures(target: str, folder: Path) -> dict[str, float]:
    found = {}
    for title, languages in {"English": ["en"], "five sources": EUROPARL}.items():
        keys = prepared_keys(DATA, target, [code for code in languages if code != target])
        del keys["evaluate"]["dev"]
        keys |= {"recipe": "lacroix2016", "output": {"parsed": False}}
        metrics = xproj.run(keys, folder / "out", cache=folder / "cache", master="local[1]").metrics
        found[f"{title}: sentences kept, %"] = 100 * metrics["kept"] / metrics["sentences"]
        found |= {f"{title}: {name.upper()}": metrics[name] for name in ("uas", "las")}
    return found


if __name__ == "__main__":
    print_by_language({target: figures(target, Path(sys.argv[1])) for target in EUROPARL[1:]})
