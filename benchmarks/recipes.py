"""The tables of docs/recipes.md and docs/studies.md: `xproj compare` on the studies in conf/.

python -m benchmarks.recipes FOLDER [TABLE ...]

Each table is printed, and its figures are left in FOLDER/<table>.json.
"""

import json
import sys
from pathlib import Path
from typing import NamedTuple

from benchmarks.prepared import DATA, LANGUAGES, prepared_keys
from benchmarks.raw_text import raw_keys
from benchmarks.transfer import UDT
from xproj.cli._comparison import comparison_table, label_table
from xproj.commands.compare import compare
from xproj.config.loader import make_config
from xproj.config.recipes import merged
from xproj.config.study import read_study

STUDIES = Path(__file__).parents[1] / "conf" / "studies"
TARGETS = LANGUAGES[1:]


class Table(NamedTuple):
    study: str
    sources: tuple[str, ...] = LANGUAGES
    punctuation: bool = False


TABLES = {
    "recipes": Table("recipes"),
    "recipes-with-punctuation": Table("recipes", punctuation=True),
    "dummies": Table("dummies", ("en",), punctuation=True),
    "symmetrisation": Table("symmetrisation"),
    "symmetrisation-from-english": Table("symmetrisation", ("en",)),
    "partial": Table("partial"),
    "partial-from-english": Table("partial", ("en",)),
    "search": Table("search"),
    "density-from-english": Table("density", ("en",)),
    "gold": Table("gold"),
    "sources": Table("sources"),
    "source-parser": Table("source-parser", ("en",)),
}


def base_keys(table, target):
    sources = [code for code in table.sources if code != target]
    if table.study == "source-parser":  # the prepared sample is parsed already
        return raw_keys(target, sources)
    keys = prepared_keys(DATA, target, sources)
    del keys["evaluate"]["dev"]
    treebanks = {code: UDT[code] for code in sources}
    return {**keys, "treebanks": treebanks, "sample": {"train": UDT[target]}}


def main(folder, names):
    for name in names or TABLES:
        table = TABLES[name]
        configs = {
            variant: {
                target: make_config(merged(base_keys(table, target), keys))
                for target in TARGETS
                if keys.get("sources") != [target]
            }
            for variant, keys in read_study(STUDIES / f"{table.study}.toml").items()
        }
        out, cache = str(folder / "out"), str(folder / "cache")
        figures = compare(configs, out, cache, "local[1]", punctuation=table.punctuation)
        (folder / f"{name}.json").write_text(json.dumps(figures))
        print(f"{name}\n\n{comparison_table(figures)}", flush=True)
        if name in ("recipes", "gold"):
            print(label_table(figures), flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
