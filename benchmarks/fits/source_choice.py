"""Fit the coefficients of xproj/choice/ranking.py on the atlas.

    python -m benchmarks.fits.source_choice CACHE

Each language's own parser, trained on its dev trees, stands in for gold trees of its Gospels. What
is predicted is the log of the LAS that one source projects there, less that target's mean.
"""

import sys
from itertools import combinations

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from benchmarks.corpora import atlas_keys, families
from xproj.alignment.aligner import align
from xproj.alignment.pruned import align_pruned
from xproj.choice.ranking import predictors
from xproj.choice.translation import TextSigns
from xproj.config.loader import make_config
from xproj.evaluation.attachment import is_punctuation, main_labels
from xproj.formats.tables.table import rows_at
from xproj.pipeline.methods import checked_sources
from xproj.pipeline.sources.parsing import parse_sources
from xproj.pipeline.store import Store
from xproj.projection.soft_links import SoftLinks
from xproj.projection.sources import Source
from xproj.spelling.likeness import plain_words
from xproj.trees.sentences import Sentences

GOSPELS, LEAST_WORDS = ("MAT", "MRK", "LUK", "JHN"), 5000


def verses(source, references: pa.Array) -> tuple[Sentences, Sentences]:
    """Their trees; and the plain words of a third of them, which is what a target's choice sees."""
    rows = source.texts[0].table.read(["sentence_id", "reference", "text"])
    rows = rows.take(pc.index_in(references, rows["reference"].combine_chunks()))
    parsed = pa.concat_tables(each.trees.read() for each in source.parses[0].values())
    trees = Sentences.from_arrow(rows_at(parsed, rows["sentence_id"].fill_null(-1).to_numpy()))
    return trees, plain_words(rows["text"].combine_chunks()[::3])


def projected_las(target: Sentences, source: Source) -> float:
    links, trees = SoftLinks.of(target, source), source.sentences
    above = trees.head_places[links.of_target.words]
    heads = np.where(above < 0, -1, links.of_source.words[above])
    support = links.of_target.probabilities * np.where(
        above < 0, 1, links.of_source.probabilities[above]
    )
    labels = pc.equal(main_labels(trees).take(links.of_target.words), main_labels(target))
    right = (heads == target.head_places) & (support > 0.02) & np.asarray(labels)
    return right[~is_punctuation(target)].mean()


def fitted(rows: np.ndarray) -> np.ndarray:
    """The last column from the others. The better sources, which matter, count for more."""
    weighted = rows * np.exp(0.75 * rows[:, -1:])
    return np.linalg.lstsq(weighted[:, :-1], weighted[:, -1])[0]


def main() -> None:
    config, store = make_config(atlas_keys("tail", "dev", candidates=True)), Store(sys.argv[1])
    sources = {code: each for code, each in checked_sources(store, config).items() if each.texts}
    sources = parse_sources(store, config, sources, {(c, 0, b) for c in sources for b in GOSPELS})
    english = sources["en"].texts[0].table.read(["reference"], pc.field("book").isin(GOSPELS))
    texts = {c: verses(each, english[0].combine_chunks()[::3]) for c, each in sources.items()}
    found = {c: [] for c, each in sources.items() if each.treebank.sentences().words >= LEAST_WORDS}
    for one, other in (pair for pair in combinations(sources, 2) if found.keys() & set(pair)):
        forward, reverse = align(*(texts[c][0].without_tags() for c in (other, one)), align_pruned)
        ways = (one, other, forward, reverse), (other, one, reverse.flipped(), forward.flipped())
        for target, source, *links in (way for way in ways if way[0] in found):
            signs = TextSigns.of(texts[target][1], texts[source][1])
            las = projected_las(texts[target][0], Source(texts[source][0], *links))
            found[target].append([*predictors(signs, sources[source].profile), np.log(las + 0.02)])
    rows = {code: own - np.mean(own, axis=0) for code, own in found.items()}
    print("coefficients:", fitted(np.concatenate(list(rows.values()))).round(2))
    family, correlations, shared = families(), [], []
    for code, own in rows.items():
        others = np.concatenate([each for c, each in rows.items() if family[c] != family[code]])
        predicted = own[:, :-1] @ fitted(others)
        correlations.append(np.corrcoef(predicted, own[:, -1])[0, 1])
        shared.append(np.isin(*(np.argsort(each)[-9:] for each in (predicted, own[:, -1]))).sum())
    print(
        f"{len(rows)} targets, without their families: correlation {np.mean(correlations):.2f};"
        f" {np.mean(shared):.1f} of the best nine are chosen"
    )


if __name__ == "__main__":
    main()
