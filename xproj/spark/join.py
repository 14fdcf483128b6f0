"""Join corpora into one multi-parallel corpus, on the text of a language that they share.

The nth time that a sentence occurs with one language goes with its nth time with another, so a
repeated sentence makes no cross product. A sentence that only one corpus has is kept.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import partial, reduce
from itertools import accumulate
from typing import NamedTuple

import pyarrow as pa
import pyarrow.compute as pc
from pyspark import SparkContext
from pyspark.sql import DataFrame, Window
from pyspark.sql import functions as f

from xproj.formats.contracts.sentences import SENTENCES
from xproj.formats.storage.files import join
from xproj.formats.tables.table import SHARD_SENTENCES, Table, write_part
from xproj.spark.executors import on_executors
from xproj.spark.row_groups import Groups, Sharding, plan_reading, read_shard
from xproj.spark.scan import read_table
from xproj.spark.shuffle import write_frame

_PER_LANGUAGE = SENTENCES.schema.names[1:]


class Corpus(NamedTuple):
    table: Table
    languages: tuple[str, ...]  # sorted
    rows: int  # its ids are below this


def join_corpora(
    spark: SparkContext, folder: str, corpora: Sequence[Corpus], on: str | None = None
) -> None:
    """A joined sentence's id is that of its first row, counting on through the corpora.

    `on` names the language to join on, and lets its spacing differ, as tokenised text's does.
    """
    kinds = [corpus.languages for corpus in corpora]
    plan = plan_join(kinds) if on is None else dict.fromkeys(kinds, (0, on))
    first_ids = list(accumulate((corpus.rows for corpus in corpora[:-1]), initial=0))
    if on is None and len({group for group, _ in plan.values()}) == len(plan):
        _concatenate(spark, folder, corpora, first_ids)  # no two can share a sentence
        return
    frames = []
    for corpus, first_id in zip(corpora, first_ids, strict=True):
        rows, (group, pivot) = read_table(spark, corpus.table), plan[corpus.languages]
        place = f.array_position("languages", pivot).cast("int")
        sentence_id = f.col("sentence_id") + first_id
        text = f.get("texts", place - 1)
        key = text if on is None else f.regexp_replace(text, r"[\s\u00a0]", "")
        frames.append(
            rows.select(
                sentence_id.alias("sentence_id"),
                f.lit(group).alias("group"),
                f.lit(" ".join(corpus.languages)).alias("kind"),
                f.lit(pivot).alias("pivot"),
                # A row whose pivot side is empty joins nothing; no text starts with a space.
                f.coalesce(key, f.concat(f.lit(" "), sentence_id)).alias("key"),
                f.arrays_zip(*_PER_LANGUAGE).alias("sides"),
            )
        )
    write_frame(_merged(reduce(DataFrame.unionByName, frames)), folder, SENTENCES)


def plan_join(corpora: Sequence[tuple[str, ...]]) -> dict[tuple[str, ...], tuple[int, str]]:
    """For each set of languages, the group of sets that it is joined with, and on which language.

    Sets in a group share only that language, so a joined row never has two texts for one.
    """
    waiting, plan = list(dict.fromkeys(corpora)), {}
    for group in range(len(waiting)):
        shared = Counter(language for languages in waiting for language in languages)
        pivot, taken = max(sorted(shared), key=shared.__getitem__, default=""), set[str]()
        for languages in waiting:
            if pivot in languages and taken.isdisjoint(languages):
                plan[languages] = group, pivot
                taken |= set(languages) - {pivot}
        waiting = [languages for languages in waiting if languages not in plan]
    return plan


def _concatenate(
    spark: SparkContext, folder: str, corpora: Sequence[Corpus], first_ids: Sequence[int]
) -> None:
    shards = defaultdict[int, list[tuple[Table, Groups, Sharding]]](list)
    for corpus, first_id in zip(corpora, first_ids, strict=True):
        sharding = Sharding(SHARD_SENTENCES, offset=first_id)
        plan = plan_reading([corpus.table], sharding)
        assert plan is not None, "ingest writes its rows in order"
        for number, (groups,) in plan.items():
            shards[number].append((corpus.table, groups, sharding))
    on_executors(spark, partial(_write_shard, folder), list(shards.items()))


def _write_shard(folder: str, shard: tuple[int, list[tuple[Table, Groups, Sharding]]]) -> None:
    number, parts = shard[0], []
    for table, groups, sharding in shard[1]:
        rows = read_shard(table, groups, sharding, number)
        parts.append(rows.set_column(0, "sentence_id", pc.add(rows[0], sharding.offset)))
    if len(rows := pa.concat_tables(parts)):
        write_part(join(folder, SENTENCES.name), number, SENTENCES, rows)


def _merged(rows: DataFrame) -> DataFrame:
    occurrence = f.row_number().over(Window.partitionBy("key", "kind").orderBy("sentence_id"))
    members = f.array_sort(f.collect_list(f.struct("sentence_id", "sides")))
    merged = (
        rows.repartition("key")  # one shuffle serves the window and the grouping
        .withColumn("occurrence", occurrence)
        .groupBy("key", "group", "pivot", "occurrence")
        .agg(f.min("sentence_id").alias("sentence_id"), members.alias("members"))
    )
    every = f.flatten("members.sides")
    first_sides = f.size(f.col("members")[0]["sides"])
    once = f.filter(
        every, lambda side, n: (n < first_sides) | (side["languages"] != f.col("pivot"))
    )
    return merged.select("sentence_id", *(once[name].alias(name) for name in _PER_LANGUAGE))
