"""The parser and tagger on gold UDT data: `python -m benchmarks.supervised [STUDY...]`."""

import sys
import time

import numpy as np

from benchmarks.prepared import DATA
from xproj.evaluation.attachment import score
from xproj.formats.treebanks.conllu import load_conllu
from xproj.parser.settings import ParserSettings
from xproj.parser.training import train_parser
from xproj.tagger.training import train_tagger
from xproj.trees.corpus import in_memory
from xproj.trees.sentences import Sentences

VARIANTS = [
    {},
    {"features": "zhang-nivre"},
    {"margin": 0},
    {"restart": "correct"},
    {"restart": "off"},
    {"update": "max-violation"},
    {"non_projective": "pseudo"},
    {"non_projective": "drop"},
    {"beam": 1},
    {"root": "first"},
    *(
        {"system": system, "root": root}
        for system in ("arc-hybrid", "arc-standard", "swap")
        for root in ("last", "first")
    ),
]


def udt(language: str, part: str) -> Sentences:
    return load_conllu(DATA / "udt" / f"{language}-universal-{part}.conll")


def toolkit() -> None:
    """Each change from the defaults, on Swedish."""
    train, dev, test = (udt("sv", part) for part in ("train", "dev", "test"))
    train_parser(in_memory(dev), ParserSettings(epochs=1), quiet=True).parse(dev)
    for changes in VARIANTS:
        started = time.process_time()
        parser = train_parser(in_memory(train), ParserSettings(**changes), quiet=True)
        trained = time.process_time()
        parsed = parser.parse(test)
        parsing = test.words / (time.process_time() - trained)
        training = sum(epoch.words for epoch in parser.history) / (trained - started)
        name = ", ".join(f"{key} = {value}" for key, value in changes.items()) or "defaults"
        dev_uas, (uas, las, *_) = score(dev, parser.parse(dev)).uas, score(test, parsed)
        speeds = f"{training / 1000:.0f}k | {parsing / 1000:.0f}k"
        print(f"| {name} | {dev_uas:.1f} | {uas:.1f} | {las:.1f} | {speeds} |", flush=True)


def control() -> None:
    """Lacroix et al.'s control: a share of every sentence's arcs, or that share of sentences."""
    train, test = udt("sv", "train"), udt("sv", "test")
    for share in (0.1, 0.25, 0.5, 0.75):
        results = []
        for seed in (1, 2, 3):
            random = np.random.default_rng(seed)
            arcs = train.only_arcs(random.random(train.words) < share)
            sentences = train.take(random.random(len(train)) < share)
            settings = ParserSettings(seed=seed, epochs=6, features="zhang-nivre")
            parsers = (train_parser(in_memory(t), settings, quiet=True) for t in (arcs, sentences))
            results.append([score(test, parser.parse(test)).uas for parser in parsers])
        cells = (f"{np.mean(uas):.1f} ± {np.std(uas, ddof=1):.1f}" for uas in np.transpose(results))
        print(f"| {share:.0%} | {' | '.join(cells)} |", flush=True)


def tagger() -> None:
    for language in ("de", "es", "fr", "it", "sv"):
        train, test = udt(language, "train" if language == "sv" else "dev"), udt(language, "test")
        print(f"{language}: {score(test, train_tagger(in_memory(train)).tag(test)).tags:.2f}")


if __name__ == "__main__":
    studies = {study.__name__: study for study in (toolkit, control, tagger)}
    for name in sys.argv[1:] or studies:
        studies[name]()
