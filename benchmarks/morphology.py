"""Lemmas and features beside UDPipe 1's, and the precision of projected features.

python -m benchmarks.morphology               both systems learn from each target's pool
python -m benchmarks.morphology --runs DIR    the models of `benchmarks.annotation DIR none`
"""

import argparse
import gzip
import time
import timeit
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from ufal import udpipe

import xproj
from benchmarks import udpipe_peer
from benchmarks.panel import PANEL, TARGETS
from xproj.trees.morphology import Analysis, Morphology
from xproj.trees.sentences import Sentence, Sentences

COLUMNS = ("tags", "features", "lemmas")


def peer_model(pool: Path) -> udpipe.Model:
    """With its default tagger settings; trained once, which takes minutes."""
    path = udpipe_peer.MODELS / f"{pool.name}-morphology.udpipe"
    if not path.exists():
        sentences = udpipe_peer.whole(gzip.decompress(pool.read_bytes()).decode())
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(udpipe_peer.train(sentences, tagger=""))
    return udpipe.Model.load(str(path))


def by_peer(model: udpipe.Model, gold: list[Sentence]) -> tuple[list[Sentence], float]:
    sentences = [udpipe.Sentence() for _ in gold]
    for sentence, each in zip(sentences, gold, strict=True):
        for form in each.forms:
            sentence.addWord(form)
    seconds, results = fastest(lambda: [model.tag(each, "") for each in sentences]), []
    for sentence in sentences:
        rows = [(w.form, w.upostag, w.lemma, w.feats or None) for w in sentence.words][1:]
        forms, tags, lemmas, features = zip(*rows, strict=True)
        results.append(Sentence(forms, tags, lemmas=lemmas, features=features))
    return results, seconds


def by_xproj(model: xproj.Model, gold: list[Sentence]) -> tuple[list[Sentence], float]:
    words = Sentences.of(gold).without_tags()

    def analysed() -> Analysis:
        tagged = model.tagger.tag(words)
        return Analysis(tagged, model.analyser.analyse(tagged, Morphology.unknown(words.words)))

    return list(analysed().sentences()), fastest(analysed)


def fastest(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, timer=time.process_time, repeat=5, number=1))


def column(sentences: list[Sentence], name: str) -> list[str | None]:
    return [value for s in sentences for value in getattr(s, name) or [None] * len(s.forms)]


def beside_udpipe(on: str) -> None:
    print("| | |", " | ".join(COLUMNS), "| words a second |\n|---|---|--:|--:|--:|--:|")
    for target in ("hu", "lv", "cy"):
        pool = PANEL / f"targets/{target}-pool.conllu.gz"
        gold = list(xproj.read_treebank(PANEL / f"targets/{target}-{on}.conllu.gz"))
        for name, (found, seconds) in (
            ("UDPipe 1", by_peer(peer_model(pool), gold)),
            ("xproj", by_xproj(xproj.train(pool, epochs=1), gold)),
        ):
            words = len(column(gold, "forms"))
            pairs = (zip(column(gold, c), column(found, c), strict=True) for c in COLUMNS)
            shares = (f"{100 * sum(a == b for a, b in each) / words:.1f}" for each in pairs)
            print(f"| {target} | {name} |", " | ".join(shares), f"| {words / seconds:,.0f} |")


def projected(runs: Path, on: str) -> None:
    given, right, in_gold = Counter(), Counter(), 0
    for target in TARGETS:
        gold = list(xproj.read_treebank(PANEL / f"targets/{target}-{on}.conllu.gz"))
        if not any(wanted := column(gold, "features")):
            continue
        found, _ = by_xproj(xproj.load_model(runs / f"none-{target}/out/parser.model"), gold)
        for ours, theirs in zip(column(found, "features"), wanted, strict=True):
            in_gold += len(theirs.split("|")) if theirs else 0
            for value in ours.split("|") if ours else ():
                for key in (value.partition("=")[0], target, "all"):
                    given[key] += 1
                    right[key] += value in (theirs or "").split("|")
    for key in sorted(given):
        print(f"{key}: {right[key] / given[key]:.0%} of {given[key]:,} are right")
    print(f"they are {right['all'] / in_gold:.0%} of the gold values")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--on", choices=("dev", "test"), default="test")
    parser.add_argument("--runs", type=Path)
    options = parser.parse_args()
    if options.runs:
        projected(options.runs, options.on)
    else:
        beside_udpipe(options.on)


if __name__ == "__main__":
    main()
