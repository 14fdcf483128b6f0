"""A language of [annotated], streamed from CoNLL-U or Parquet into a table."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.contracts.text import TEXT
from xproj.formats.tables.foreign import is_parquet, read_foreign
from xproj.formats.tables.table import Table, write_table
from xproj.formats.treebanks.conllu import read_conllu, read_documents
from xproj.pipeline.engine.cache import Stage
from xproj.pipeline.inputs.checks import tag_counts
from xproj.pipeline.store import Store
from xproj.trees.sentences import UNKNOWN, Sentences

_COMMENT = re.compile(r"#\s*(sent_id|text)\s*=\s*(\S.*?)\s*")


@dataclass(frozen=True)
class Imported:
    sentences: int
    heads: int
    tags: dict[str, int]


def imported_sentences(
    store: Store, language: str, files: Sequence[str], *, trees: bool
) -> Stage[Imported]:
    def build(folder: str) -> Imported:
        tags: Counter[str] = Counter()
        heads = 0

        def rows() -> Iterator[pa.RecordBatch]:
            nonlocal heads
            for batch in _sentences(files, trees):
                tags.update(tag_counts(batch))
                heads += int(np.count_nonzero(batch.heads != UNKNOWN))
                columns = batch.to_arrow()
                yield columns if trees else columns.drop_columns(["heads", "labels"])

        sentences = write_table(folder, ANNOTATED, rows())
        return Imported(sentences, heads, dict(tags))

    return store.stage_with(Imported, f"import-{language}", build, annotated=files, trees=trees)


def imported_text(store: Store, language: str, files: Sequence[str]) -> Table:
    """A reference is a `sent_id`. A text is a `# text`, if the sentence's words spell that."""

    def rows() -> Iterator[pa.Table]:
        read = 0
        for file in files:
            if is_parquet(file):
                yield from (_text(each, file, ()) for each in _sentences([file], False))
                continue
            for document in read_documents(file):
                words = document.sentences(trees=False)
                yield _text(replace(words, ids=read + words.ids), file, document.comments())
                read += len(words)

    names = [PurePath(file).name for file in files]
    return store.table(f"read-{language}", TEXT, rows, annotated=files, names=names)


def _text(words: Sentences, file: str, comments: Sequence[Sequence[str]]) -> pa.Table:
    texts = pc.binary_join(words.list_column(words.forms.fill_null("_")), " ")
    references = pa.array(words.ids + 1).cast(pa.string())
    if comments:
        given = [{f[1]: f[2] for f in map(_COMMENT.fullmatch, each) if f} for each in comments]
        names, written = (
            pa.array([g.get(k) for g in given], pa.string()) for k in ("sent_id", "text")
        )
        letters = (pc.replace_substring_regex(each, r"[\s\pZ]", "") for each in (written, texts))
        texts = pc.if_else(pc.equal(*letters).fill_null(False), written, texts)
        references = pc.coalesce(names, references)
    alike = {"tokenized": True, "file": PurePath(file).name}
    columns = {"sentence_id": words.ids, "reference": references, "text": texts}
    columns |= {name: pa.repeat(value, len(words)) for name, value in alike.items()}
    return TEXT.rows(columns | {"characters": pc.utf8_length(texts)})


def _sentences(files: Sequence[str], trees: bool) -> Iterator[Sentences]:
    read = 0
    for file in files:
        if is_parquet(file):
            unread = () if trees else ("heads", "labels")
            yield from map(Sentences.from_arrow, read_foreign(file, ANNOTATED, unread))
            continue
        for batch in read_conllu(file, trees=trees):
            yield replace(batch, ids=np.arange(read, read + len(batch)))
            read += len(batch)
