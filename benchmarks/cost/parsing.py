"""Words a second from plain text to CoNLL-U, on one core, beside UDPipe 1.

    python -m benchmarks.cost.parsing RUN

RUN is a panel target's folder, as benchmarks.accuracy.atlas leaves it. UDPipe learns from 100 trees
of the target's pool, with its default tagger and parser, for one epoch.
Loading a model is not timed.
"""

import sys
import time
import timeit
from collections.abc import Callable
from pathlib import Path
from tempfile import NamedTemporaryFile

from ufal import udpipe

import xproj
from benchmarks import udpipe_peer
from benchmarks.accuracy.annotator import Annotator
from benchmarks.corpora import DATA, bare_text
from benchmarks.tables import print_table
from xproj.commands.parse import parse_file


def fastest(work: Callable[[], object], rounds: int = 3) -> float:
    return min(timeit.repeat(work, timer=time.process_time, repeat=rounds, number=1))


def speed(parse: Callable[[str], str], text: str) -> float:
    words = sum(line.partition("\t")[0].isdecimal() for line in parse(text).split("\n"))
    return words / fastest(lambda: parse(text))


def by_xproj(file: Path) -> Callable[[str], str]:
    model = xproj.load_model(file)

    def parse(text: str) -> str:
        with NamedTemporaryFile(buffering=0) as given:
            given.write(text.encode())
            return "".join(parse_file(model, given.name, "text"))

    return parse


def main(run: Path) -> None:
    pool = DATA / f"panel/targets/{run.name}-pool.conllu.gz"
    trees, once = Annotator(pool).spaced(100), "iterations=1"  # more would not change its speed
    peer = udpipe_peer.trained(trees, udpipe_peer.QUICK_TOKENISER, once, once)
    pipeline, text = udpipe.Pipeline(peer, "tokenize", "", "", "conllu"), bare_text(pool)
    text = text.replace("\n", "\n\n")
    speeds = {"UDPipe 1": speed(pipeline.process, text)}
    speeds["`parser.model`"] = speed(by_xproj(run / "parser.model"), text * 5)
    if (run / "encoder.model").exists():
        speeds["`encoder.model`"] = speed(by_xproj(run / "encoder.model"), text[:30_000])
    rows = ([name, f"{each:,.0f}", each / speeds["UDPipe 1"]] for name, each in speeds.items())
    print_table(["", "words a second", "times UDPipe's"], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
