"""Alignment error rate and CPU time of each aligner: the table in docs/raw-text.md.

OMP_NUM_THREADS=1 python -m benchmarks.aligners [--settings ...] [--pairs ...]

Each trains on the pair's Europarl sample plus the gold set's text. Links are intersected.
"""

import argparse
import time
from functools import cache

import numpy as np

from benchmarks.gold_links import gold_sets
from benchmarks.transfer import DATA, UDT
from xproj.alignment.aligner import align, aligner_of
from xproj.evaluation.links import aer
from xproj.formats.text.decoding import read_lines
from xproj.formats.treebanks.conllu import load_conllu
from xproj.formats.treebanks.tokens import read_tokens
from xproj.projection.symmetrise import symmetrise
from xproj.tagger.training import train_tagger
from xproj.tokeniser.learning import learn_tokeniser
from xproj.trees.corpus import in_memory
from xproj.trees.sentences import Sentence, Sentences

SETTINGS = ("joint+tags", "joint", "quality", "fast")


@cache
def tools(code):
    tagger = train_tagger(in_memory(load_conllu(UDT[code], trees=False)))
    return learn_tokeniser(code, read_tokens(UDT[code])), tagger


def side(code, other, gold_text):
    lines = read_lines(DATA / f"europarl/europarl.{other if code == 'en' else code}-en.{code}")
    text = [*gold_text, *map(tools(code)[0].words, lines)]
    return Sentences.of([Sentence(words) for words in text])


def measure(setting, codes, sides, gold):
    if setting.endswith("+tags"):
        sides = [tools(code)[1].tag(text) for code, text in zip(codes, sides, strict=True)]
    aligner = setting.removesuffix("+tags")
    align(*(text.take(np.arange(2)) for text in sides), aligner_of(aligner))  # compiles
    started = time.process_time()
    directions = align(*sides, aligner_of(aligner))
    seconds = time.process_time() - started
    links, every = symmetrise(*directions, "intersection"), np.arange(len(gold.sure))
    # The constants of `joint` were chosen on the even-numbered pairs, counting from 0.
    whole, odd = (
        aer(gold.sure.take(part), gold.possible.take(part), links.take(part))
        for part in (every, every[1::2])
    )
    return f"AER {whole.aer:.1f} ({odd.aer:.1f}), precision {whole.precision:.1f}, {seconds:.0f} s"


if __name__ == "__main__":
    sets = gold_sets(DATA)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--settings", nargs="+", choices=SETTINGS, default=SETTINGS)
    parser.add_argument("--pairs", nargs="+", choices=sets, default=list(sets))
    options = parser.parse_args()
    for pair in options.pairs:
        gold, codes = sets[pair], pair.split("-")
        sides = side(*codes, gold.first), side(*codes[::-1], gold.second)
        for setting in options.settings:
            print(pair, setting, measure(setting, codes, sides, gold), flush=True)
