"""The recipes that need no parallel text.

python -m benchmarks.papers.transfer {delex,wals,cascade} FOLDER [--dev]
"""

import argparse
from pathlib import Path

from benchmarks.corpora import DATA, PUD, UDT, pud_part
from benchmarks.tables import print_by_language
from xproj.commands.run import run_config
from xproj.config.loader import make_config


def pud(code, part):
    return pud_part(options.work, code, part)


def uas(target, gold, **keys):
    config = make_config({"target": target, "evaluate": {"test": gold}, **keys})
    return run_config(config, options.work / "run", options.work / "cache")["uas"]


def delex(target, part):
    gold = f"{DATA}/udt/{target}-universal-{part}.conll"
    others = {code: file for code, file in UDT.items() if code != target}
    tagged = {"treebanks": others, "tagger": {"train": UDT[target]}}
    return {
        "English": uas(target, gold, recipe="delex", treebanks={"en": UDT["en"]}),
        "five sources, equal weights": uas(target, gold, recipe="delex", treebanks=others),
        "the closest": uas(target, gold, recipe="delex", transfer={"closest": 1}, **tagged),
        "five sources, KL-BEAM": uas(target, gold, recipe="delex", **tagged),
        "`cascade`, no sample": uas(target, gold, recipe="cascade", **tagged),
    }


def wals(target, part):
    gold, atlas = pud(target, part), {"wals": DATA / "wals"}
    tagged = {"tagger": {"train": pud(target, "train")}, "transfer": atlas}
    english = {"en": DATA / "ud/en_ewt-ud-train.conllu.gz"}
    nine = {code: pud(code, "train") for code in PUD if code != target}
    figures = {
        f"English, `{recipe}`": uas(
            target, gold, recipe=recipe, treebanks=english, parser={"epochs": 3}, **tagged
        )
        for recipe in ("delex", "wals", "delex-select", "delex-reorder")
    }
    for recipe in ("delex", "wals"):
        figures[f"nine sources, `{recipe}`"] = uas(
            target, gold, recipe=recipe, treebanks=nine, **tagged
        )
    return figures


def cascade(target, part):
    gold, train = pud(target, part), pud(target, "train")
    nine = {code: pud(code, "train") for code in PUD if code != target}
    figures = {}
    for size in (10, 100):
        sample = {"sample": {"train": train, "sentences": size}}
        both = {"treebanks": nine, "transfer": {"closest": 5}, **sample}
        figures |= {
            f"{size}: transfer alone": uas(target, gold, recipe="delex", **both),
            f"{size}: sample alone": uas(target, gold, recipe="fine-tune", **sample),
            f"{size}: `cascade`, no source": uas(target, gold, recipe="cascade", **sample),
            f"{size}: `fine-tune`": uas(target, gold, recipe="fine-tune", **both),
            f"{size}: `cascade`": uas(target, gold, recipe="cascade", **both),
        }
    return figures


SEVEN = ("fr", "es", "it", "ar", "hi", "tr", "cs")
TABLES = {
    "delex": (delex, ("de", "es", "fr", "it", "sv")),
    "wals": (wals, SEVEN),
    "cascade": (cascade, SEVEN),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=TABLES)
    parser.add_argument("work", type=Path)
    parser.add_argument("--dev", action="store_true", help="score the dev sets, not the test sets")
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    measure, targets = TABLES[options.table]
    part = "dev" if options.dev else "test"
    print_by_language({target: measure(target, part) for target in targets})
