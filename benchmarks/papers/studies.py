"""The papers' recipes and studies: `xproj compare` on the files in conf/studies/.

python -m benchmarks.papers.studies FOLDER TABLE...
"""

import sys
from pathlib import Path
from typing import NamedTuple

from benchmarks.corpora import DATA, EUROPARL, UDT, prepared_keys, raw_keys
from xproj.cli._comparison import comparison_table
from xproj.commands.compare import compare
from xproj.config.loader import make_config
from xproj.config.recipes import merged
from xproj.config.study import read_study

STUDIES = Path(__file__).parents[2] / "conf" / "studies"
TARGETS = EUROPARL[1:]
_NO_PARSED = {"output": {"parsed": False}}


class Table(NamedTuple):
    study: str
    sources: tuple[str, ...] = EUROPARL
    punctuation: bool = False


TABLES = {
    "recipes": Table("recipes"),
    "dummies": Table("dummies", ("en",), punctuation=True),
    "symmetrisation": Table("symmetrisation"),
    "partial": Table("partial"),
    "search": Table("search"),
    "density": Table("density", ("en",)),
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
    for name in names:
        table = TABLES[name]
        configs = {
            variant: {
                target: make_config(merged(base_keys(table, target), keys) | _NO_PARSED)
                for target in TARGETS
                if keys.get("sources") != [target]
            }
            for variant, keys in read_study(STUDIES / f"{table.study}.toml").items()
        }
        out, cache = str(folder / "out"), str(folder / "cache")
        figures = compare(configs, out, cache, "local[1]", punctuation=table.punctuation)
        print(comparison_table(figures), flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
