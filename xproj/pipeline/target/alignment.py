"""Word-align two languages, in shards that the corpus alone decides, whatever the workers."""

from collections.abc import Mapping
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.alignment.aligner import OWN_SETTINGS, align, aligner_of
from xproj.alignment.shards import SHARD_CELLS, balanced_shards
from xproj.config.sections.aligner import Aligner
from xproj.formats.contracts.alignments import ALIGNMENTS, link_rows
from xproj.formats.tables.table import SHARD_SENTENCES, Table
from xproj.pipeline.corpus.parallel import Linked
from xproj.pipeline.store import Store
from xproj.pipeline.target.pairing import no_pairs
from xproj.shards.mapping import map_shards
from xproj.shards.row_groups import Sharding
from xproj.shards.tasks import Output
from xproj.trees.sentences import Sentences


def aligned(
    store: Store,
    sides: Mapping[str, Table],
    target: str,
    settings: Aligner,
    most: int = SHARD_CELLS,
) -> Linked:
    """A side may have tags. The table's languages are in alphabetical order."""
    first, second = pair = sorted(sides)
    columns = ("forms", "tags") if settings.setting in OWN_SETTINGS else ("forms",)
    tables = {c: sides[c].only(*(n for n in columns if n in sides[c].columns)) for c in pair}

    def build(folder: str) -> None:
        forms = {code: table.only("forms") for code, table in tables.items()}
        cells = +map_shards(store.workers_for(sides[target]), folder, _cells, forms)
        if not cells:
            raise no_pairs(first if second == target else second, target)
        shards = balanced_shards([cells[block] for block in range(max(cells) + 1)], most)
        work = partial(_align, settings)
        map_shards(store.workers, folder, work, tables, Sharding(SHARD_SENTENCES, shards))

    stage = store.stage(f"align-{first}-{second}", build, text=tables, aligner=(settings, most))
    return Linked(stage.table(ALIGNMENTS), flipped=first == target)


def _cells(rows: dict[str, pa.Table]) -> Output:
    first, second = (pc.list_value_length(each["forms"]).fill_null(0) for each in rows.values())
    block = next(iter(rows.values()))["sentence_id"][0].as_py() // SHARD_SENTENCES
    return Output({}, {block: int(np.asarray(first, np.int64) @ np.asarray(second, np.int64))})


def _align(settings: Aligner, rows: dict[str, pa.Table]) -> Output:
    shared = list(rows.values())[1]["forms"].is_valid()
    first, second = (Sentences.from_arrow(table.filter(shared)) for table in rows.values())
    forward, reverse = align(first, second, aligner_of(settings.setting, settings.seed))
    return Output({ALIGNMENTS: link_rows(pa.array(first.ids), forward, reverse)})
