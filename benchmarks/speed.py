"""Speed on Swedish UDT beside UDPipe 1, in one run: `python -m benchmarks.speed`."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from ufal import udpipe

from benchmarks import threads
from benchmarks import udpipe_peer as peer
from benchmarks.prepared import DATA
from xproj.evaluation.attachment import score
from xproj.formats.treebanks.conllu import load_conllu
from xproj.model.model import Model
from xproj.parser.parser import Parser
from xproj.parser.settings import ParserSettings
from xproj.parser.training import train_parser
from xproj.tagger.tagger import Tagger
from xproj.tagger.training import train_tagger
from xproj.trees.corpus import in_memory
from xproj.trees.sentences import Sentences

TRAIN, TEST = (DATA / "udt" / f"sv-universal-{part}.conll" for part in ("train", "test"))
SLICE = 200  # sentences on which UDPipe's training is timed
REPEATS = 3


def seconds(work: Callable[[], object], clock: Callable[[], float] = time.process_time) -> float:
    times = []
    for _ in range(REPEATS):
        started = clock()
        work()
        times.append(clock() - started)
    return statistics.median(times)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def compare(work: str, ours: float, theirs: float, accuracy: str = "") -> None:
    row(work, f"{ours:,.0f}", f"{theirs:,.0f}", f"{ours / theirs:.1f}x", accuracy)


def training(train: Sentences) -> Parser:
    train_parser(in_memory(train.take(np.arange(9))), ParserSettings(epochs=1), quiet=True)
    started = time.process_time()
    parser = train_parser(in_memory(train), ParserSettings(), quiet=True)
    ours = sum(epoch.words for epoch in parser.history) / (time.process_time() - started)
    # The difference between two lengths of training leaves UDPipe's set-up out.
    sample, times = peer.read(TRAIN, SLICE), []
    for epochs in (1, 3):
        started = time.process_time()
        peer.train(sample, parser=f"iterations={epochs};single_root=0")
        times.append(time.process_time() - started)
    compare("train, beam 8", ours, 2 * train.offsets[SLICE] / (times[1] - times[0]))
    return parser


def parsing(parser: Parser, test: Sentences) -> None:
    model, theirs = peer.kept_model("parser", TRAIN), peer.unannotated(TEST, tags=True)

    def run_peer(options: str) -> None:
        for sentence in theirs:
            model.parse(sentence, options)

    for work, beam, options in (("parse, beam 8", 8, ""), ("parse, greedy", 1, "beam_search=1")):
        uas = score(test, parser.parse(test, beam=beam)).uas
        ours = test.words / seconds(partial(parser.parse, test, beam=beam))
        speed = test.words / seconds(partial(run_peer, options))
        compare(work, ours, speed, f"UAS {uas:.1f} / {score(test, peer.batch(theirs)).uas:.1f}")


def tagging(tagger: Tagger, test: Sentences) -> None:
    model, theirs = peer.kept_model("tagger", TRAIN), peer.unannotated(TEST, tags=False)
    accuracy = score(test, tagger.tag(test)).tags
    ours = test.words / seconds(partial(tagger.tag, test))
    speed = test.words / seconds(lambda: [model.tag(one, udpipe.Model.DEFAULT) for one in theirs])
    compare("tag", ours, speed, f"tags {accuracy:.1f} / {score(test, peer.batch(theirs)).tags:.1f}")


def command(model: Model) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "sv.model"
        model.save(path)
        words = [sys.executable, "-m", "xproj.cli", "parse", "-", "--model", str(path)]
        run = partial(subprocess.run, words, input=b"Vi ses.\n", check=True, capture_output=True)
        print(f"xproj parse, one sentence: {seconds(run, time.perf_counter):.2f} s")
        print(f"model file: {path.stat().st_size / 1e6:.1f} MB")


def main() -> None:
    train, test = load_conllu(TRAIN), load_conllu(TEST)
    row("work", "xproj, words/s", "UDPipe 1, words/s", "ratio", "xproj / UDPipe")
    row(*["---"] * 5)
    parser, tagger = training(train), train_tagger(in_memory(train))
    parsing(parser, test)
    tagging(tagger, test)
    command(Model(parser, tagger))
    threads.speeds(Model(parser, tagger), TRAIN)


if __name__ == "__main__":
    main()
