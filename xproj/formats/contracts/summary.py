"""How each target of a job fared."""

import pyarrow as pa

from xproj.formats.tables.contract import Column, Contract

_NAMES, _NUMBERS = pa.list_(pa.string()), pa.list_(pa.float64())


def _optional(kind: pa.DataType, **descriptions: str) -> list[Column]:
    return [Column(name, kind, text, required=False) for name, text in descriptions.items()]


SUMMARY = Contract(
    "summary",
    "A row for each target of a job, in the one file `summary.parquet`.",
    (
        Column("language", pa.string(), "The target."),
        Column("status", pa.string(), "`ok` or `failed`."),
        *_optional(
            pa.string(),
            error="Why it failed, and what to do.",
            verdict="`sound`, `doubt`, `fault`, or for a recipe that projects nothing `unchecked`.",
        ),
        *_optional(
            _NAMES,
            findings="The titles of the report's faults and doubts, the gravest first.",
            warnings="Its run's warnings.",
            sources="The languages that it learnt from.",
        ),
        Column(
            "source_weights",
            _NUMBERS,
            "The share of each in the vote.",
            False,
            as_long_as="sources",
        ),
        Column(
            "source_reasons",
            _NAMES,
            "The signs by which each was chosen; or `named`.",
            False,
            as_long_as="sources",
        ),
        *_optional(
            pa.int64(),
            sentences="Its verses or lines in books that a source has.",
            kept="How many of those gave a tree to learn from.",
            parsed_sentences="Its rows in `parsed/`.",
            parsed_words="The words in those.",
        ),
        *_optional(
            pa.float64(),
            coverage="`kept` as a share of `sentences`.",
            estimated_las_low="Where the range of its likely LAS starts.",
            estimated_las_high="Where that range ends.",
            las_predicted_tags="LAS on the test set's gold words, with the model's own tags.",
            uas_predicted_tags="UAS, likewise.",
            tag_accuracy="The accuracy of those tags.",
            las="LAS on the test set, given gold tags too.",
            uas="UAS, likewise.",
            dev_las_predicted_tags="As `las_predicted_tags`, on the dev set.",
            seconds="The time that it took to learn and publish, with its sources prepared.",
            cpu_seconds="The processor time of that.",
        ),
        Column("model_bytes", pa.int64(), "The size of its model.", False),
    ),
)
