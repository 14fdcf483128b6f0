"""Tags, features and lemmas beside UDPipe 1's. Both learn from a panel target's pool.

python -m benchmarks.accuracy.morphology LANGUAGE...
"""

import gzip
import sys
from collections.abc import Iterator

from ufal import udpipe

import xproj
from benchmarks import udpipe_peer
from benchmarks.corpora import DATA
from benchmarks.cost.parsing import fastest
from benchmarks.tables import print_table
from xproj.trees.morphology import Analysis, Morphology
from xproj.trees.sentences import Sentence, Sentences

COLUMNS = ("tags", "features", "lemmas")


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


def column(sentences: list[Sentence], name: str) -> list[str | None]:
    return [value for s in sentences for value in getattr(s, name) or [None] * len(s.forms)]


def rows(target: str) -> Iterator[list[object]]:
    pool = DATA / f"panel/targets/{target}-pool.conllu.gz"
    gold = list(xproj.read_treebank(DATA / f"panel/targets/{target}-test.conllu.gz"))
    peer = udpipe_peer.trained(gzip.decompress(pool.read_bytes()).decode(), parser="none")
    for name, (found, seconds) in (
        ("UDPipe 1", by_peer(peer, gold)),
        ("xproj", by_xproj(xproj.train(pool, epochs=1), gold)),
    ):
        words = len(column(gold, "forms"))
        pairs = (zip(column(gold, c), column(found, c), strict=True) for c in COLUMNS)
        shares = (100 * sum(a == b for a, b in each) / words for each in pairs)
        yield [f"{target}: {name}", *shares, f"{words / seconds:,.0f}"]


if __name__ == "__main__":
    print_table(["", *COLUMNS, "words a second"], (r for code in sys.argv[1:] for r in rows(code)))
