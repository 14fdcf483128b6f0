"""The default recipe from raw text: the tables of docs/results.md.

python -m benchmarks.default_recipe TABLE... --work FOLDER [--cache FOLDER]
"""

import argparse
from pathlib import Path
from statistics import mean

from benchmarks.panel import ENCODER
from benchmarks.prepared import DATA, LANGUAGES
from benchmarks.raw_text import large_french_keys, raw_keys
from benchmarks.transfer import pud_part
from xproj.cli._comparison import comparison_table, label_table
from xproj.commands.compare import compare
from xproj.commands.run import run_config
from xproj.config.loader import make_config
from xproj.config.recipes import merged
from xproj.config.study import read_study

TARGETS = LANGUAGES[1:]
CORPORA = ("europarl", "news")
ROWS = ("uas", "las", "tag_accuracy", "uas_predicted_tags", "las_predicted_tags", "kept")
UD = {
    "en": "en_ewt-ud-train",
    "de": "de_gsd-ud-dev",
    "es": "es_gsd-ud-dev",
    "fr": "fr_gsd-ud-dev",
    "it": "it_isdt-ud-dev",
    "sv": "sv_talbanken-ud-dev",
}


def udt_keys(target, sources=LANGUAGES, part="test"):
    return raw_keys(target, [code for code in sources if code != target], CORPORA, part)


def ud_keys(target):
    files = {code: f"{DATA}/ud/{name}.conllu.gz" for code, name in UD.items()}
    return raw_keys(target, [code for code in LANGUAGES if code != target]) | {
        "tagger": {"train": files.pop(target)},
        "treebanks": files,
        "evaluate": {"test": pud_part(options.work, target, "test")},
    }


def table(title, keys_of, targets=TARGETS):
    runs = [run_config(make_config(keys_of(t)), options.work / t, options.cache) for t in targets]
    print(f"| {title} | {' | '.join(targets)} | mean |")
    of_encoder = [each for run in runs if (each := run.get("encoder", {}).get("model"))]
    for name, results in (("", runs), ("encoder.model, ", of_encoder)):
        for row in (row for row in ROWS if len(results) == len(runs) and row in results[0]):
            figures = [metrics[row] for metrics in results]
            cells = (f"{each:.2f}" for each in (*figures, mean(figures)))
            print(f"| {name}{row} |", " | ".join(cells), "|")
    print(flush=True)


def seeds():
    for seed in options.seeds:
        parser = {"parser": {"seed": seed}}
        table(f"seed {seed}", lambda target, parser=parser: udt_keys(target) | parser)


def english():
    table("English alone", lambda target: udt_keys(target, ["en"]))


def encoder():
    table("XLM-R base", lambda target: udt_keys(target) | {"encoder": {"model": ENCODER}})


def ud():
    table("UD", ud_keys)


def french():
    keys = large_french_keys([code for code in LANGUAGES if code != "fr"])
    table("with europarl-fr", lambda _: keys, ["fr"])


def ablation():
    configs = {
        name: {t: make_config(merged(udt_keys(t, part="dev"), keys)) for t in TARGETS}
        for name, keys in read_study(options.study).items()
    }
    figures = compare(configs, str(options.work / "ablation"), options.cache)
    print(comparison_table(figures), label_table(figures), sep="\n", flush=True)


if __name__ == "__main__":
    tables = {each.__name__: each for each in (seeds, english, encoder, ud, french, ablation)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="+", choices=tables)
    parser.add_argument("--work", type=lambda name: Path(name).absolute(), required=True)
    parser.add_argument("--cache", help="left out: in the work folder")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    parser.add_argument("--study", default="conf/studies/ablation.toml")
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    options.cache = options.cache or str(options.work / "cache")
    for name in options.tables:
        tables[name]()
