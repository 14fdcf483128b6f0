"""Alignment transfer: AER of each variant on the gold links.

python -m benchmarks.papers.bridge
"""

import numpy as np

from benchmarks.accuracy.gold_links import gold_sets
from benchmarks.corpora import DATA
from benchmarks.tables import print_by_language
from xproj.alignment.aligner import align
from xproj.bridge.variants import SentencePairs, align_by_bridge
from xproj.commands.bridge import learnt_lexicon, read_sides
from xproj.evaluation.links import aer
from xproj.projection.symmetrise import symmetrise
from xproj.trees.sentences import Sentence, Sentences

BRIDGES = {"es": "it", "it": "es", "sv": "de"}  # by target; the default was chosen on Spanish
VARIANTS = ("cat-b", "tr-b", "b-tr", "b", "gloss-b", "param-b")
# Apart, or the two bitexts together would amount to one of the source and the target.
LARGE, FOR_LEXICON = np.arange(7566), np.arange(7566, 9566)


def europarl(first, second, part):
    paths = [f"{DATA}/prepared/{code}.conllu.gz" for code in (first, second)]
    return SentencePairs(*(side.take(part) for side in read_sides(paths, None)))


def error_rates(gold, target, bridge):
    small = SentencePairs(
        *(Sentences.of(list(map(Sentence, side))) for side in (gold.first, gold.second))
    )
    large = europarl("en", bridge, LARGE)
    lexicon = learnt_lexicon(europarl(bridge, target, FOR_LEXICON), None)
    links = {"small text alone": align(*small)}
    links |= {variant: align_by_bridge(variant, small, large, lexicon) for variant in VARIANTS}
    links["a real large bitext"] = align_by_bridge("cat-b", small, europarl("en", target, LARGE))
    return {
        name: aer(gold.sure, gold.possible, symmetrise(*both, "intersection")).aer
        for name, both in links.items()
    }


if __name__ == "__main__":
    gold = gold_sets(DATA)
    columns = {f"en-{t} by {b}": error_rates(gold[f"en-{t}"], t, b) for t, b in BRIDGES.items()}
    print_by_language(columns)
