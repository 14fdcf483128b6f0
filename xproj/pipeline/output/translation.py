"""One source's text under the target's ids, for those who read the target's trees."""

from collections.abc import Iterator

import pyarrow as pa
import pyarrow.compute as pc

from xproj.config.root import Config
from xproj.formats.contracts.translation import TRANSLATION
from xproj.formats.tables.contract import Contract
from xproj.formats.tables.table import SHARD_SENTENCES, Table
from xproj.pipeline.sources.prepared import Sources
from xproj.pipeline.store import Store
from xproj.pipeline.target.outcome import Outcome
from xproj.pipeline.target.pairing import target_corpus


def translation(
    store: Store, config: Config, sources: Sources, outcome: Outcome
) -> dict[Contract, tuple[Table, ...]]:
    """To publish; nothing if no source came as raw text."""
    used = outcome.projected.parallel.sources if outcome.projected else ()
    if not (raw := [code for code in used if code in sources and sources[code].texts]):
        return {}
    code, corpus = "en" if "en" in raw else raw[0], target_corpus(store, config, sources)

    def rows() -> Iterator[pa.Table]:
        places = corpus.rows_of(code)
        for _, shard in places.groupby([places["id"] // SHARD_SENTENCES, "corpus"]):
            theirs = corpus.pairs_with(code)[shard["corpus"].iloc[0]].theirs.table.only("text")
            texts = theirs.rows_of(shard["other"].to_numpy())["text"].fill_null("")
            verses = pa.table({"id": shard["id"].to_numpy(), "text": texts})
            merged = verses.group_by("id", use_threads=False).aggregate([("text", "list")])
            yield pa.table(
                {
                    "sentence_id": merged["id"],
                    "language": pa.repeat(code, len(merged)),
                    "text": pc.binary_join(merged["text_list"], " "),
                }
            )

    return {
        TRANSLATION: (store.table("translation", TRANSLATION, rows, text=corpus.key_with(code)),)
    }
