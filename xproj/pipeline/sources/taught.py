"""More trees for sources with small treebanks: an encoder's head parses their own text."""

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.contracts.tokens import TOKENS
from xproj.formats.tables.table import Table
from xproj.pipeline.corpus.tokens import TEXT_COLUMNS, tokenise
from xproj.pipeline.encoder.choice import ChosenEncoder
from xproj.pipeline.encoder.heads import source_head
from xproj.pipeline.encoder.vectors import chosen_words, encoded
from xproj.pipeline.inputs.treebanks import shared_tag_set
from xproj.pipeline.sources.prepared import PreparedSource, Sources
from xproj.pipeline.store import Store
from xproj.trees.sentences import Sentences

_LARGE_TREEBANK = 100_000  # words


def taught_trees(
    store: Store, encoder: ChosenEncoder, sources: Sources, seed: int
) -> dict[str, Table]:
    if not (words := encoder.settings.source_words):
        return {}
    treebanks = {code: s.treebank.sentences() for code, s in sources.items() if s.treebank}
    small = [
        c for c, trees in treebanks.items() if sources[c].texts and trees.words < _LARGE_TREEBANK
    ]
    if not small:
        return {}
    tag_set = shared_tag_set((source.file, source.tag_set) for source in sources.values())
    trained = source_head(store, encoder, treebanks, tag_set, seed)

    def parsed(code: str) -> Table:
        text = encoded(store, encoder, code, _words(store, code, sources[code], words))
        number = list(treebanks).index(code) + 1

        def rows() -> list[object]:
            embedded = text.embedded(treebank=number)
            return [trained.head().predict(embedded, threads=store.threads).trees.to_arrow()]

        inputs = {"head": trained.file, "text": text, "treebank": number}
        return store.table(f"teach-{code}", ANNOTATED, rows, **inputs)

    return {code: parsed(code) for code in small}


def _words(store: Store, code: str, source: PreparedSource, words: int) -> Sentences:
    parts = []
    for number, text in source.texts.items():
        tables, tokeniser = {"text": text.table.only(*TEXT_COLUMNS)}, source.tokenisers[number]
        stage = store.sharded(f"words-{code}", tokenise, tables, language=code, tokeniser=tokeniser)
        parts.append(chosen_words(stage.table(TOKENS), max(words // len(source.texts), 1)))
    return Sentences.concat(parts)
