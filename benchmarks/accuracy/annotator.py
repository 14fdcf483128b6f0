"""An annotator who is simulated from a treebank, and so makes no mistakes."""

import csv
import gzip
from collections import Counter, defaultdict
from pathlib import Path

from xproj.formats.treebanks.conllu import load_conllu
from xproj.tagger.listed import headwords


class Annotator:
    def __init__(self, pool: Path) -> None:
        self.pool = pool
        with gzip.open(self.pool, "rt", encoding="utf-8") as text:
            self.trees = [f"{block}\n\n" for block in text.read().strip().split("\n\n")]

    def spaced(self, count: int) -> str:
        count = min(count, len(self.trees))
        return "".join(self.trees[n * len(self.trees) // count] for n in range(count))

    def filled_in(self, sheet: str) -> str:
        """A word gets its commonest tag, or no answer if the pool lacks it."""
        pool, tags = load_conllu(self.pool), defaultdict(Counter)
        for word, tag in zip(headwords(pool.forms).to_pylist(), pool.tags.to_pylist(), strict=True):
            tags[word][tag] += 1
        words = [row[0] for row in csv.reader(sheet.split("\n")[1:-1], delimiter="\t")]
        uses = (tags[word.lower().replace("’", "'").replace("'-", "-")] for word in words)
        answers = (max(each, key=each.get, default="") for each in uses)
        return "word\ttag\n" + "".join(map("{}\t{}\n".format, words, answers))
