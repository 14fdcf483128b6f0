"""Lacroix et al.'s control on Swedish: a share of every sentence's arcs, or of the sentences.

python -m benchmarks.papers.control
"""

import numpy as np

from benchmarks.corpora import DATA, UDT
from benchmarks.tables import print_table
from xproj.evaluation.attachment import score
from xproj.formats.treebanks.conllu import load_conllu
from xproj.parser.settings import ParserSettings
from xproj.parser.training import train_parser
from xproj.trees.corpus import in_memory


def row(share: float) -> list[str]:
    train, test = load_conllu(UDT["sv"]), load_conllu(DATA / "udt/sv-universal-test.conll")
    results = []
    for seed in (1, 2, 3):
        random = np.random.default_rng(seed)
        arcs = train.only_arcs(random.random(train.words) < share)
        sentences = train.take(random.random(len(train)) < share)
        settings = ParserSettings(seed=seed, epochs=6, features="zhang-nivre")
        parsers = (train_parser(in_memory(t), settings, quiet=True) for t in (arcs, sentences))
        results.append([score(test, parser.parse(test)).uas for parser in parsers])
    cells = (f"{np.mean(uas):.1f} ± {np.std(uas, ddof=1):.1f}" for uas in np.transpose(results))
    return [f"{share:.0%}", *cells]


if __name__ == "__main__":
    header = "share kept", "of each sentence's arcs", "of the sentences"
    print_table(header, map(row, (0.1, 0.25, 0.5, 0.75)))
