"""Runs from raw text: the tables of docs/raw-text.md.

python -m benchmarks.raw_text {europarl,untagged,ud,scale} WORK_FOLDER [--cache FOLDER] [--dev]
python -m benchmarks.raw_text default WORK_FOLDER [--pairs 60000 600000]
"""

import argparse
import json
import shutil
import subprocess
import sys
import time
from itertools import islice
from pathlib import Path
from statistics import mean

import psutil
import pyarrow.compute as pc

from benchmarks.prepared import LANGUAGES
from benchmarks.process_tree import Usage, measure
from benchmarks.transfer import DATA, UDT, pud_part
from xproj.commands.eval import score_files
from xproj.commands.run import run_config
from xproj.config.loader import make_config
from xproj.formats.contracts.treebank import TREEBANK
from xproj.formats.tables.table import Table
from xproj.formats.text.decoding import read_lines
from xproj.model.model import Model
from xproj.parser.training import train_parser
from xproj.pipeline.inputs.gold import gold_sets
from xproj.pipeline.output.scores import scores
from xproj.trees.corpus import in_memory
from xproj.trees.sentences import Sentences

UD_TAGGED = {"sv": "sv_talbanken-ud-dev", "fr": "fr_gsd-ud-dev"}
PREFIXES = (10_000, 30_000, 100_000)
ROLES = ("driver", "driver JVM", "Python worker")


def bitext(corpus, language):
    return {code: f"{DATA}/{corpus}/*.{language}-en.{code}*" for code in ("en", language)}


def raw_keys(target, sources, corpora=("europarl",), part="test"):
    """`target` from `sources`, with all five pairs of each corpus and UDT's treebanks."""
    return {
        "target": target,
        "sources": list(sources),
        "bitext": [bitext(corpus, code) for corpus in corpora for code in LANGUAGES[1:]],
        "treebanks": {code: UDT[code] for code in sources},
        "tagger": {"train": UDT[target]},
        "evaluate": {"test": f"{DATA}/udt/{target}-universal-{part}.conll"},
    }


def large_french_keys(sources, part="test"):
    """The 600,000 pairs, then the small corpora: any `sources` share the long stages."""
    keys = raw_keys("fr", sources, ("europarl", "news"), part)
    return keys | {"bitext": [bitext("europarl-fr", "fr"), *keys["bitext"]]}


def lacroix(keys):
    return make_config(keys | {"recipe": "lacroix2016"})


def five_sources(options, **changes):
    columns = []
    for target in LANGUAGES[1:]:
        sources = [code for code in LANGUAGES if code != target]
        config = lacroix(raw_keys(target, sources, part=options.part) | changes)
        columns.append(run_config(config, options.work / target, options.cache))
    print("| |", " | ".join(LANGUAGES[1:]), "| mean |")
    for row in ("kept", "uas", "las", "tag_accuracy", "uas_predicted_tags"):
        figures = [metrics[row] for metrics in columns]
        print(f"| {row} |", " | ".join(f"{each:.1f}" for each in (*figures, mean(figures))), "|")


def ud(options):
    """The text is given as one paragraph, so the model has to find its sentences too."""
    for target, tagged in UD_TAGGED.items():
        keys = {"target": target, "bitext": [bitext(c, target) for c in ("europarl", "news")]}
        keys["treebanks"] = {"en": f"{DATA}/ud/en_ewt-ud-train.conllu.gz"}
        keys["tagger"] = {"train": f"{DATA}/ud/{tagged}.conllu.gz"}
        out = options.work / f"ud-{target}"
        run_config(lacroix(keys), out, options.cache)
        gold = pud_part(options.work, target, options.part)
        text, parsed = (options.work / f"{target}.{end}" for end in ("txt", "conllu"))
        lines = (line.partition("# text = ")[2] for line in read_lines(gold))
        text.write_text(" ".join(filter(None, lines)), "utf-8")
        parse = ["xproj.cli", "parse", text, "--model", out / "parser.model", "--output", parsed]
        for command in (parse, ["udtools.cli", "--lang", target, "--level", "2", parsed]):
            subprocess.run([sys.executable, "-m", *command], check=True)
        print(target, score_files(str(gold), str(parsed), False, None))


def scale(options):
    keys = large_french_keys(["en"], options.part)
    config, out, started = lacroix(keys), options.work / "scale", time.monotonic()
    metrics = run_config(config, out, options.cache, "local[2]")
    family = [psutil.Process(), *psutil.Process().children(recursive=True)]
    cpu = sum(sum(process.cpu_times()[:4]) for process in family)
    print(f"{time.monotonic() - started:.0f} s, {cpu:.0f} CPU s")
    for stage in metrics["stages"]:
        print(f"| {stage['name']} | {stage['seconds']:.0f} |", "reused" * stage["reused"])
    print({key: metrics[key] for key in ("sentences", "kept", "dropped", "uas", "las", "warnings")})
    treebank = Table(str(out / TREEBANK.name), TREEBANK)
    for pairs in PREFIXES:
        kept = Sentences.from_arrow(treebank.read(where=pc.field("sentence_id") < pairs))
        model = Model(train_parser(in_memory(kept), config.parser))
        print(pairs, len(kept), scores(model, gold_sets(config), 1), flush=True)
    for seed in (2, 3):
        reseeded = lacroix(keys | {"parser": {"seed": seed}})
        print("seed", seed, run_config(reseeded, out, options.cache)["uas"], flush=True)
    print("default recipe", run_config(make_config(keys), out, options.cache)["uas"])


def default(options):
    """From English and the first pairs of Europarl alone, with no French annotation."""
    for pairs in options.pairs:
        folder = options.work.absolute() / f"default-{pairs}"
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        for code in ("en", "fr"):
            lines = islice(read_lines(f"{DATA}/europarl-fr/europarl.fr-en.{code}.xz"), pairs)
            (folder / f"{code}.txt").write_text("".join(f"{line}\n" for line in lines), "utf-8")
        run = [sys.executable, "-m", "xproj.cli", "run", "--master", "local[2]"]
        run += ["--source", "en", "--source-text", f"{folder}/en.txt", "--treebank", UDT["en"]]
        run += ["--target", "fr", "--target-text", f"{folder}/fr.txt", "--out", f"{folder}/out"]
        run += ["--test", f"{DATA}/udt/fr-universal-{options.part}.conll"]
        stages = measure(list(map(str, run)), log=folder / "log")
        print("| pairs | stage | s | CPU s | driver's share |", ", MB | ".join(ROLES) + ", MB |")
        for stage, usage in {**stages, "all": sum(stages.values(), Usage())}.items():
            share = usage.driver_cpu_seconds / max(usage.cpu_seconds, 0.01)
            cells = [f"{pairs:,}", stage, round(usage.seconds), round(usage.cpu_seconds)]
            cells += [f"{share:.0%}", *(usage.megabytes[role] or "" for role in ROLES)]
            print("|", " | ".join(map(str, cells)), "|")
        metrics = json.loads((folder / "out/metrics.json").read_text())
        scores = "kept", "uas", "las", "tag_accuracy", "uas_predicted_tags"
        print({key: metrics[key] for key in scores}, "the paper's UAS is 77.9", flush=True)


RUNS = {
    "europarl": five_sources,
    "untagged": lambda options: five_sources(options, tagger={}),
    "ud": ud,
    "scale": scale,
    "default": default,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("run", choices=RUNS)
    parser.add_argument("work", type=Path)
    parser.add_argument("--cache")
    parser.add_argument("--pairs", type=int, nargs="+", default=[60_000, 600_000])
    parser.add_argument("--dev", dest="part", action="store_const", const="dev", default="test")
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    RUNS[options.run](options)
