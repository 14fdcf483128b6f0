"""Alignment error rate (AER) and CPU time of the aligners.

python -m benchmarks.accuracy.aligners [--settings ...]

Each trains on the pair's Europarl sample plus the gold set's text. Links are intersected.
"""

import argparse
import time
from functools import cache

import numpy as np

from benchmarks.accuracy.gold_links import gold_sets
from benchmarks.corpora import DATA, UDT
from benchmarks.tables import print_by_language
from xproj.alignment.aligner import align, aligner_of
from xproj.evaluation.links import aer
from xproj.formats.text.decoding import read_lines
from xproj.formats.treebanks.tokens import read_tokens
from xproj.projection.symmetrise import symmetrise
from xproj.tokeniser.learning import learn_tokeniser
from xproj.trees.sentences import Sentence, Sentences

SETTINGS = ("pruned", "joint", "fast", "quality")


@cache
def tokeniser(code):
    return learn_tokeniser(code, read_tokens(UDT[code]))


def side(code, other, gold_text):
    lines = read_lines(DATA / f"europarl/europarl.{other if code == 'en' else code}-en.{code}")
    text = [*gold_text, *map(tokeniser(code).words, lines)]
    return Sentences.of([Sentence(words) for words in text])


def figures(pair, gold, settings):
    codes, found = pair.split("-"), {}
    sides = side(*codes, gold.first), side(*codes[::-1], gold.second)
    for setting in settings:
        align(*(text.take(np.arange(2)) for text in sides), aligner_of(setting))  # compiles
        started = time.process_time()
        directions = align(*sides, aligner_of(setting))
        seconds = time.process_time() - started
        # The constants of `joint` were chosen on the even-numbered pairs, counting from 0.
        odd, links = np.arange(1, len(gold.sure), 2), symmetrise(*directions, "intersection")
        error = aer(*(each.take(odd) for each in (gold.sure, gold.possible, links))).aer
        found |= {f"`{setting}`: AER": error, f"`{setting}`: CPU seconds": seconds}
    return found


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--settings", nargs="+", choices=SETTINGS, default=SETTINGS[:2])
    settings = parser.parse_args().settings
    print_by_language({p: figures(p, gold, settings) for p, gold in gold_sets(DATA).items()})
