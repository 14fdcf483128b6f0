"""What threads gain and cost on Swedish UDT: `python -m benchmarks.threads {speed,accuracy}`."""

import argparse
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import mean, median, stdev

from benchmarks.prepared import DATA
from xproj.evaluation.attachment import score
from xproj.formats.treebanks.conllu import load_conllu
from xproj.model.model import Model
from xproj.parser.parser import Parser
from xproj.parser.settings import ParserSettings
from xproj.parser.training import train_parser
from xproj.tagger.training import train_tagger
from xproj.trees.corpus import in_memory
from xproj.trees.sentences import Sentences

TRAIN, DEV = (DATA / "udt" / f"sv-universal-{part}.conll" for part in ("train", "dev"))
SEEDS = range(1, 7)
SHORT_ROUNDS, LONG_ROUNDS = 15, 5
COPIES_IN_MEMORY, COPIES_IN_A_FILE = 6, 30


def trained(train: Sentences, threads: int, seed: int = 1) -> Parser:
    return train_parser(in_memory(train), ParserSettings(threads=threads, seed=seed), quiet=True)


def seconds(work: Callable[[int], object], threads: int) -> float:
    started = time.perf_counter()
    work(threads)
    return time.perf_counter() - started


def gain(name: str, work: Callable[[int], object], rounds: int) -> None:
    """A shared machine's speed drifts, so each round has its own one-thread time to compare."""
    work(2)
    ones, gains, limits = [], [], []
    for _ in range(rounds):
        two, one = seconds(work, 2), seconds(work, 1)
        with ThreadPoolExecutor(2) as pool:
            side_by_side = list(pool.map(partial(seconds, work), (1, 1)))
        ones.append(one)
        gains.append(one / two)
        limits.append(sum(one / each for each in side_by_side))
    spread = f"{min(gains):.2f} to {max(gains):.2f}"
    cells = name, f"{median(ones):.1f} s", f"{median(gains):.2f}x", spread, f"{median(limits):.2f}x"
    print("|", " | ".join(cells), "|", flush=True)


def speeds(model: Model, treebank: Path) -> None:
    train = load_conllu(treebank)
    text = Sentences.concat([train] * COPIES_IN_MEMORY)
    print("| work | one thread | two threads' gain | its range | two separate runs' gain |")
    gain("train", partial(trained, train), SHORT_ROUNDS)
    gain("parse", lambda threads: model.parser.parse(text, threads=threads), SHORT_ROUNDS)
    lines = "".join(" ".join(sentence.forms) + "\n" for sentence in train)
    with tempfile.TemporaryDirectory() as folder:
        model.save(saved := Path(folder) / "sv.model")
        for name, content in (("CoNLL-U", treebank.read_text("utf-8")), ("plain text", lines)):
            (file := Path(folder) / "input").write_text(content * COPIES_IN_A_FILE, "utf-8")
            gain(f"`xproj parse`, {name}", partial(parse_command, file, saved), LONG_ROUNDS)


def parse_command(file: Path, model: Path, threads: int) -> None:
    words = ["xproj.cli", "parse", file, "--model", model, "--threads", str(threads)]
    subprocess.run([sys.executable, "-m", *words], stdout=subprocess.DEVNULL, check=True)


def accuracies(train: Sentences, dev: Sentences) -> None:
    print("| threads | dev UAS | dev LAS |")
    for threads in (1, 2, 4, 8):
        scores = [score(dev, trained(train, threads, seed).parse(dev)) for seed in SEEDS]
        columns = [each.uas for each in scores], [each.las for each in scores]
        cells = (f"{mean(column):.1f} ± {stdev(column):.1f}" for column in columns)
        print(f"| {threads} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("table", choices=["speed", "accuracy"])
    table, swedish = arguments.parse_args().table, load_conllu(TRAIN)
    if table == "speed":
        speeds(Model(trained(swedish, 1), train_tagger(in_memory(swedish))), TRAIN)
    else:
        accuracies(swedish, load_conllu(DEV))
