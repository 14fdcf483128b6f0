"""A run's treebank as CoNLL-U, partial as it is or completed by its parser."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.commands.comments import Names, Translations, comment_lines, source_comments
from xproj.commands.finished_run import FinishedRun
from xproj.formats.storage.files import exists, join
from xproj.formats.treebanks.tokens import format_tokens
from xproj.model.model import load_model, read_model
from xproj.pipeline.output.folder import MODEL
from xproj.tokeniser.batch import TokenBatch
from xproj.tokeniser.offsets import tokens_in
from xproj.tokeniser.tokens import Token
from xproj.trees.morphology import Analysis
from xproj.trees.protocols import AnyParser
from xproj.trees.sentences import ROOT, UNKNOWN, Sentences

_ABOUT = ("sentence_id", "reference", "part", "text", "forms")


def exported(run: FinishedRun, revised: bool = False, complete: bool = False) -> Iterator[str]:
    """If `complete`, every tree is whole, and each head that the parser chose is marked."""
    treebank, file = run.treebank(revised), join(run.folder, MODEL)
    model = load_model(file) if complete else read_model(file) if exists(file) else None
    tokeniser, header = (model.tokeniser, source_comments(model.info)) if model else (None, {})
    names, translations = Names(), Translations(run)

    def piece(rows: pa.Table) -> str:
        projected = Sentences.from_arrow(rows)
        sentences = _completed(projected, model.parser) if model and complete else projected
        about = rows.select([n for n in rows.schema.names if n in _ABOUT]).to_pylist()
        comments, tokens = [], []
        for row, translation in zip(about, translations.of(projected.ids), strict=True):
            own = tokens_in(row["text"], row["forms"], tokeniser) if row["text"] else None
            tokens.append(own or [Token(form, (form,)) for form in row["forms"]])
            lines = {
                "sent_id": names.of_row(row),
                "xproj_sentence_id": str(row["sentence_id"]),
                "reference": row["reference"],
                "text": row["text"] if own else " ".join(row["forms"]),
                "text_orig": None if own else row["text"],  # words were added, deleted or mended
            }
            # A run of 0.2.0 has no references, and is exported as it was then.
            comments.append(
                comment_lines(header | lines | translation if row["reference"] else lines)
            )
            header.clear()
        misc = _misc(rows, projected, sentences)
        return format_tokens(Analysis.of(sentences), TokenBatch.of(tokens), None, comments, misc)

    return map(piece, treebank.batches())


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
