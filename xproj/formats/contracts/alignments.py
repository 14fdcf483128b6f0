"""The word links of one pair of languages."""

import pyarrow as pa
import pyarrow.compute as pc

from xproj.formats.tables.contract import SENTENCE_ID, Column, Contract
from xproj.trees.links import Links

_POSITIONS = pa.list_(pa.int32())

ALIGNMENTS = Contract(
    "alignments",
    "Word links between a first and a second language. Link k joins word `*_first[k]` to word "
    "`*_second[k]`; words count from 0.",
    (
        SENTENCE_ID,
        Column("forward_first", _POSITIONS, "Each forward link's word in the first language."),
        Column(
            "forward_second",
            _POSITIONS,
            "Each forward link's word in the second language.",
            as_long_as="forward_first",
        ),
        Column(
            "reverse_first",
            _POSITIONS,
            "As forward_first, for the other direction. Null: the forward links are symmetrised.",
            required=False,
            as_long_as="reverse_second",
        ),
        Column(
            "reverse_second",
            _POSITIONS,
            "As forward_second.",
            required=False,
            as_long_as="reverse_first",
        ),
        *(
            Column(
                f"{direction}_probabilities",
                pa.list_(pa.float32()),
                f"Each {direction} link's probability. Null: the links are taken as certain.",
                required=False,
                as_long_as=f"{direction}_first",
            )
            for direction in ("forward", "reverse")
        ),
    ),
)


def link_rows(ids: pa.Array, forward: Links, reverse: Links | None = None) -> pa.Table:
    """Rows of the table. In both directions, `Links.source` is the first language."""
    columns = {"sentence_id": ids}
    for name, links in (("forward", forward), ("reverse", reverse)):
        if links is not None:
            columns[f"{name}_first"], columns[f"{name}_second"] = lists = links.to_arrow()
            if links.probabilities is not None:
                values = pa.ListArray.from_arrays(lists[0].offsets, links.probabilities)
                columns[f"{name}_probabilities"] = values
    return ALIGNMENTS.rows(columns)


def links_of(rows: pa.Table, flipped: bool = False) -> tuple[Links, Links]:
    """The forward and reverse links of these rows; the same twice where already symmetrised."""
    rows = ALIGNMENTS.rows(rows)  # an older table has no probabilities
    parts = (*(("second", "first") if flipped else ("first", "second")), "probabilities")
    forward = [rows[f"forward_{part}"] for part in parts]
    has_reverse = rows["reverse_first"].is_valid()
    reverse = [pc.if_else(has_reverse, rows[f"reverse_{p}"], rows[f"forward_{p}"]) for p in parts]
    return Links.from_arrow(*forward), Links.from_arrow(*reverse)
