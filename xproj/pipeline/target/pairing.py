"""The target's text, paired with each source's; and a source's trees under the target's ids."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa

from xproj.base.errors import InputError
from xproj.config.root import Config
from xproj.formats.bitext.keyed import nothing_shared
from xproj.formats.contracts.tokens import TOKENS, token_rows
from xproj.formats.storage.files import join
from xproj.formats.tables.table import SHARD_SENTENCES, Table, rows_at, write_part
from xproj.pipeline.corpus.checks import check_not_swapped
from xproj.pipeline.corpus.imported_sentences import imported_text
from xproj.pipeline.corpus.pairs import Pairs
from xproj.pipeline.corpus.target_corpus import TargetCorpus
from xproj.pipeline.sources.prepared import Books, ParsedBook, PreparedSource, Sources
from xproj.pipeline.sources.reading import require_text
from xproj.pipeline.store import Store
from xproj.trees.editing import concatenated
from xproj.trees.sentences import Sentences


def target_corpus(store: Store, config: Config, sources: Sources) -> TargetCorpus:
    require_text(config, target := config.target)
    texts = {code: sources[code].texts for code in config.sources if code in sources}
    files = config.annotated.get(target)
    annotated = imported_text(store, target, files) if files else None
    return TargetCorpus.of(store, config.bitext, target, texts, annotated)


def check_sources(corpus: TargetCorpus, sources: Sources, codes: Sequence[str]) -> None:
    """That each shares text with the target, and has not changed places with it."""
    for code in codes:
        pairs = corpus.pairs_with(code)
        if not any(each.count for each in pairs.values()):
            keyed = [each.ours for each in pairs.values() if each.ours.layout.has_keys]
            raise (
                nothing_shared(keyed[0].language, keyed[0].paths[0])
                if keyed
                else no_pairs(code, corpus.language)
            )
        for number, each in pairs.items():
            check_not_swapped(each.theirs, sources[code].tokenisers[number], [each.ours])


def wanted_books(corpus: TargetCorpus, sources: Sequence[str]) -> Books:
    return {
        (code, number, book)
        for code in sources
        for number, pairs in corpus.pairs_with(code).items()
        # Plain lines name no books.
        for book in (pairs.ours if _both_name_books(pairs) else pairs.theirs).layout.books
    }


def _both_name_books(pairs: Pairs) -> bool:
    return pairs.ours.layout.has_keys and pairs.theirs.layout.has_keys


def no_pairs(source: str, target: str) -> InputError:
    cure = "Give a [[bitext]] of the two, or correct `sources`. Corpora are joined only where a "
    cause = f"no sentence has both {source} and {target}"
    return InputError(cause, cure + "third language's text is the same.")


def source_side(
    store: Store, corpus: TargetCorpus, code: str, source: PreparedSource
) -> tuple[Table, list[Table]]:
    """Its sentences under the target's ids, and the rejects of the books that they came from."""
    wanted = wanted_books(corpus, [code])
    parts: dict[int, list[ParsedBook]] = {
        number: [each for book, each in books.items() if (code, number, book) in wanted]
        for number, books in source.parses.items()
        if number in corpus.pairs_with(code)
    }
    trees = {number: [each.trees for each in own] for number, own in parts.items() if own}
    first = next(iter(trees.values()))[0]
    rejects = [each.rejects for own in parts.values() for each in own]
    if corpus.has_same_ids(code):
        return first, rejects

    def build(folder: str) -> None:
        rows = corpus.rows_of(code)
        shards = list(rows.groupby(rows["id"] // SHARD_SENTENCES))
        copy = partial(_copy, replace(first, folder=join(folder, first.contract.name)), trees)
        store.workers_for(corpus.text).map(copy, shards)

    stage = store.stage(f"pair-{code}", build, rows=corpus.key_with(code), trees=trees)
    return stage.table(first.contract), rejects


def _copy(to: Table, trees: Mapping[int, Sequence[Table]], shard: tuple[int, pd.DataFrame]) -> None:
    """Verses that the target merges become one sentence, unless one of them was set aside."""
    number, places = shard
    parts = []
    for corpus, own in places[places["corpus"].isin(list(trees))].groupby("corpus"):
        others = own["other"].to_numpy()
        near = pa.concat_tables(table.rows_near(others) for table in trees[corpus])
        verses = replace(Sentences.from_arrow(rows_at(near, others)), ids=own["id"].to_numpy())
        parts.append(verses.take(~np.isin(verses.ids, verses.ids[verses.lengths == 0])))
    verses = Sentences.concat(parts)
    if len(side := concatenated(verses.take(np.argsort(verses.ids, kind="stable")))):
        rows = token_rows(side) if to.contract == TOKENS else side.to_arrow()
        write_part(to.folder, number, to.contract, rows)
