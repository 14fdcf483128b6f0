"""A close relative's gold trees in the target's spelling, for its tagger and its parser."""

from functools import partial

from xproj.evaluation.attachment import without_subtypes
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.table import Rows, Table
from xproj.pipeline.corpus.samples import sample_of
from xproj.pipeline.sources.prepared import Sources
from xproj.pipeline.store import Store
from xproj.spelling.learning import learn_rules
from xproj.spelling.lexicon import WordCounts, form_counts
from xproj.spelling.speller import Speller
from xproj.trees.corpus import spread_words

_CORPUS_WORDS, _TREEBANK_WORDS = 200_000, 40_000


def respelt_relatives(store: Store, words: Table, sources: Sources) -> list[Table]:
    def rows(treebank: Table) -> list[Rows]:
        trees = spread_words(treebank.sentences(), _TREEBANK_WORDS)
        known = form_counts(sample_of(words, _CORPUS_WORDS).forms)
        rules = learn_rules(WordCounts(form_counts(trees.forms)), WordCounts(known))
        trees = without_subtypes(trees)
        return [Speller(rules, known).respelt(trees).to_arrow()]

    return [
        store.table(f"relative-{code}", ANNOTATED, partial(rows, trees), treebank=trees, text=words)
        for code, source in sources.items()
        if source.standing and source.standing.teaches and (trees := source.treebank)
    ]
