"""`lacroix2016` on the prepared Europarl sample: from English alone, and from five sources.

    python -m benchmarks.replication FOLDER [--test]

Without --test, only the dev sets are scored.
"""

import sys
from pathlib import Path
from statistics import mean

from benchmarks.prepared import DATA, LANGUAGES, prepared_keys
from xproj.commands.run import run_config
from xproj.config.loader import make_config

TARGETS = LANGUAGES[1:]
FIGURES = {"kept": "sentences kept", "dev_uas": "dev UAS", "uas": "test UAS", "las": "test LAS"}


def metrics_of(target, sources, folder, test):
    keys = {**prepared_keys(DATA, target, sources), "recipe": "lacroix2016"}
    if not test:
        del keys["evaluate"]["test"]
    return run_config(make_config(keys), folder / f"{target}-{len(sources)}", folder / "cache")


def main(folder, test):
    lines = [f"| sources | | {' | '.join(TARGETS)} | mean |", "|---" * (len(TARGETS) + 3) + "|"]
    for title, languages in {"English": ["en"], "five": LANGUAGES}.items():
        runs = [metrics_of(t, [s for s in languages if s != t], folder, test) for t in TARGETS]
        for key, name in FIGURES.items():
            if key in runs[0]:
                values = [run[key] for run in runs]
                style = ",.0f" if key == "kept" else ".1f"
                cells = " | ".join(format(value, style) for value in [*values, mean(values)])
                lines.append(f"| {title} | {name} | {cells} |")
    print("\n".join(lines))


if __name__ == "__main__":
    main(Path(sys.argv[1]), "--test" in sys.argv)
