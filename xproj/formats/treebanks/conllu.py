"""Reading and writing CoNLL-U and CoNLL-X, with no Python object per word."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools
from xproj.base.errors import InputError
from xproj.formats.storage.files import Location, expand
from xproj.formats.text.decoding import MAX_LINE_CHARACTERS, read_blocks
from xproj.formats.treebanks.dialects import as_conllu
from xproj.formats.treebanks.document import (
    BLANK,
    Document,
    annotation_columns,
    as_one_text,
    word_numbers,
)
from xproj.formats.treebanks.unfinished import Tidier
from xproj.trees.batches import rebatched
from xproj.trees.morphology import Morphology
from xproj.trees.sentences import Sentences

_UP_TO_LAST_BLANK_LINE = re.compile(r".*\n[ \t]*\n", re.DOTALL)


def read_conllu(
    path: Location, *, trees: bool = True, encoding: str | None = None, batch: int = 2000
) -> Iterator[Sentences]:
    """Batches of exactly `batch` sentences, but for the last. Ids count from 0.

    Heads are as the file has them, so they may be out of range or make a cycle.
    """
    parts = (document.sentences(trees=trees) for document in read_documents(path, encoding))
    for number, sentences in enumerate(rebatched(parts, batch)):
        yield replace(sentences, ids=number * batch + np.arange(len(sentences)))


def load_conllu(
    paths: Location | Iterable[Location], trees: bool = True, *, encoding: str | None = None
) -> Sentences:
    """The annotated sentences of some files or globs, with ids from 0. None is an error."""
    batches = []
    for pattern in [paths] if isinstance(paths, str | os.PathLike) else paths:
        for path in expand(pattern):
            parts = [part.take(kept) for _, part, kept in read_annotated(path, trees, encoding)]
            if not any(part.words for part in parts):
                raise InputError("the file has no sentences", "Give a CoNLL-U file.", path)
            batches += parts
    sentences = Sentences.concat(batches)
    return replace(sentences, ids=np.arange(len(sentences)))


def read_annotated(
    path: Location, trees: bool = True, encoding: str | None = None, *, needs_forms: bool = True
) -> Iterator[tuple[Document, Sentences, Bools]]:
    """Each stretch of a file, its sentences tidied, and which of them teach anything."""
    tidier = Tidier(path, trees=trees, needs_forms=needs_forms)
    for document in read_documents(path, encoding):
        yield document, *tidier.tidied(document)
    tidier.finish()


def read_documents(path: Location, encoding: str | None = None) -> Iterator[Document]:
    """A file in stretches of whole sentences, every line kept."""
    return documents_of(read_blocks(path, encoding), path)


def documents_of(blocks: Iterable[str], path: Location) -> Iterator[Document]:
    line, waiting = 1, ""
    for block in as_conllu(blocks, path):
        waiting += block
        if whole := _UP_TO_LAST_BLANK_LINE.match(waiting):
            document = Document.of(whole[0], path, line)
            yield document
            line, waiting = line + len(document.lines), waiting[whole.end() :]
        elif len(waiting) > MAX_LINE_CHARACTERS:
            Document.of(waiting, path, line)  # nearly always finds a fault that says more
            raise InputError("this sentence never ends", "End it with an empty line.", path, line)
    if waiting:
        yield Document.of(waiting, path, line)


def format_conllu(
    sentences: Sentences,
    comments: Sequence[str] | pa.StringArray | None = None,
    misc: pa.StringArray | None = None,
    before: pa.StringArray | None = None,
    morphology: Morphology | None = None,
) -> str:
    """The sentences as CoNLL-U; what is unknown is `_`.

    `comments` has each sentence's whole comment lines (by default its `sent_id`, the id plus 1).
    `misc` has each word's MISC, and `before` whole lines to put before it, such as a multiword
    token's; both are null where there is nothing.
    """
    if comments is None:
        comments = [f"# sent_id = {number + 1}\n" for number in sentences.ids.tolist()]
    ids = pa.array(word_numbers(sentences.offsets)).cast(pa.string())
    if before is not None:
        ids = pc.binary_join_element_wise(before.fill_null(""), ids, "")
    forms = pc.replace_substring_regex(sentences.forms.fill_null(BLANK), r"[\t\r\n]", " ")
    tags, heads, labels = annotation_columns(sentences)
    last = BLANK if misc is None else misc.fill_null(BLANK)
    lemmas, features = (
        each.fill_null(BLANK) for each in morphology or Morphology.unknown(len(ids))
    )
    columns = ids, forms, lemmas, tags, BLANK, features, heads, labels, BLANK, last
    lines = pc.binary_join_element_wise(pc.binary_join_element_wise(*columns, "\t"), "\n", "")
    bodies = pc.binary_join(sentences.list_column(lines), "")
    blocks = pc.binary_join_element_wise(pa.array(comments, pa.string()), bodies, "\n", "")
    return as_one_text(blocks, "")
