"""A treebank table as CoNLL-U, partial as it is or completed by a parser."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.formats.tables.table import Table
from xproj.formats.treebanks.conllu import format_conllu
from xproj.trees.protocols import AnyParser
from xproj.trees.sentences import ROOT, UNKNOWN, Sentences


def exported(treebank: Table, parser: AnyParser | None = None) -> Iterator[str]:
    """With a `parser`, every tree is whole, and each head that it chose is marked."""
    written = 0
    for rows in treebank.batches():
        sentences = projected = Sentences.from_arrow(rows)
        if parser is not None:
            sentences = _completed(projected, parser)
        texts = pc.binary_join(rows["forms"], " ")
        texts = pc.replace_substring_regex(texts, r"[\t\r\n]", " ").to_pylist()
        # An id of the table may have several trees, one for each source.
        comments = [
            f"# sent_id = {written + place}\n# xproj_sentence_id = {id_}\n# text = {text}\n"
            for place, (id_, text) in enumerate(zip(sentences.ids, texts, strict=True), 1)
        ]
        written += len(rows)
        yield format_conllu(sentences, comments, _misc(rows, projected, sentences))


def _completed(projected: Sentences, parser: AnyParser) -> Sentences:
    parsed = parser.parse(projected, constrained=True)
    # Tools that want whole trees also want `root` at the root, and nowhere else.
    labels = parsed.labels.fill_null("dep")
    is_root, says_root = parsed.heads == ROOT, np.asarray(pc.equal(pc.utf8_lower(labels), "root"))
    labels = pc.if_else(is_root, "root", pc.if_else(says_root, "dep", labels))
    return replace(parsed, labels=labels)


def _misc(rows: pa.Table, projected: Sentences, written: Sentences) -> pa.StringArray:
    kept = (projected.heads == written.heads) & (projected.heads != UNKNOWN)
    completed = projected.heads != written.heads
    misc = pc.if_else(completed, "Completed=Yes", pa.scalar(None, pa.string()))
    if "origins" in rows.schema.names:
        origins = pc.list_flatten(rows["origins"]).combine_chunks()
        marks = pc.binary_join_element_wise(pc.utf8_capitalize(origins), "Yes", "=")
        kept &= np.asarray(pc.equal(origins, "projected").fill_null(False))
        misc = pc.if_else(kept, misc, pc.coalesce(misc, marks))
    for name, column in (("Sources", "sources"), ("Votes", "votes")):
        if not rows[column].null_count:
            values = pc.list_flatten(rows[column]).combine_chunks().cast(pa.string())
            item = pc.binary_join_element_wise(name, values, "=")
            item = pc.if_else(pc.and_(kept, pc.not_equal(values, "")), item, None)
            misc = pc.coalesce(pc.binary_join_element_wise(misc, item, "|"), misc, item)
    return misc
