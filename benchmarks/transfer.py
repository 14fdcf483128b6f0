"""Transfer without parallel text: the tables of docs/transfer.md.

python -m benchmarks.transfer {delex,wals,cascade} WORK_FOLDER [--cache FOLDER] [--dev]
"""

import argparse
from pathlib import Path
from statistics import mean

from benchmarks.prepared import DATA
from xproj.commands.run import run_config
from xproj.config.loader import make_config
from xproj.formats.text.decoding import read_lines

UDT = {code: f"{DATA}/udt/{code}-universal-dev.conll" for code in ("de", "es", "fr", "it")}
UDT |= {"sv": f"{DATA}/udt/sv-universal-train.conll", "en": f"{DATA}/udt/en-gum-train.conll"}
PUD = ("ar", "cs", "de", "en", "es", "fr", "hi", "it", "sv", "tr")
PUD_PARTS = {"train": slice(300), "dev": slice(300, 500), "test": slice(500, 1000)}


def pud(code, part):
    return pud_part(options.work, code, part)


def pud_part(folder, code, part):
    path = folder / f"{code}-{part}.conllu"
    if not path.exists():
        sentences = "\n".join(read_lines(DATA / f"ud/{code}_pud-ud-test.conllu.gz")).split("\n\n")
        path.write_text("\n\n".join(sentences[PUD_PARTS[part]]).strip() + "\n\n", "utf-8")
    return path


def uas(target, gold, **keys):
    config = make_config({"target": target, "evaluate": {"test": gold}, **keys})
    return run_config(config, options.work / "run", options.cache)["uas"]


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
    for size in (10, 50, 100):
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
    parser.add_argument("--cache")
    parser.add_argument("--dev", action="store_true", help="score the dev sets, not the test sets")
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    measure, targets = TABLES[options.table]
    columns = [measure(target, "dev" if options.dev else "test") for target in targets]
    print("| |", " | ".join(targets), "| mean |")
    for row in columns[0]:
        figures = [column[row] for column in columns]
        print(f"| {row} |", " | ".join(f"{each:.1f}" for each in (*figures, mean(figures))), "|")
