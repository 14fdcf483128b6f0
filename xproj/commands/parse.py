"""A file of text or CoNLL-U through a model, a block at a time, in bounded memory."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.formats.storage.files import STANDARD_STREAM, Location, is_stream
from xproj.formats.text.decoding import read_blocks
from xproj.formats.text.markup import seems_by_lines, seems_by_start
from xproj.formats.text.plain import TextBlock, paragraphs, sentence_a_line
from xproj.formats.treebanks.conllu import documents_of
from xproj.formats.treebanks.dialects import is_tagged_text, with_opening
from xproj.formats.treebanks.document import Document
from xproj.formats.treebanks.tokens import format_tokens
from xproj.model.input_checks import WordError
from xproj.model.model import Model, analysed
from xproj.perceptron.threads import map_ahead
from xproj.trees.morphology import Analysis, Morphology
from xproj.trees.sentences import UNKNOWN, Sentences

_CONLL_NAME = re.compile(r"\.conll[ux]?(\.(gz|bz2|xz|zst))?$", re.IGNORECASE)
_BLOCKS_AHEAD = 2  # so that one block is parsed while another is read or written

_Annotate = Callable[[Sentences, Morphology | None], Analysis]


def parse_file(
    model: Model,
    path: Location,
    form: str = "auto",
    encoding: str | None = None,
    beam: int | None = None,
    threads: int = 1,
    *,
    retag: bool = False,
    constrained: bool = False,
    confidence: bool = False,
) -> Iterator[str]:
    """CoNLL-U, in pieces. `form` is as `xproj parse --format` describes."""
    blocks = read_blocks(path, encoding)
    if form == "auto":
        form, blocks = told_by_content(blocks, path)
    annotate = partial(
        analysed, model, beam=beam, threads=threads, constrained=constrained, confidence=confidence
    )
    # A pipe's writer may be waiting for our answer before it sends more.
    ahead = 0 if threads == 1 or path == STANDARD_STREAM or is_stream(path) else _BLOCKS_AHEAD
    if form == "conllu":
        return _from_conllu(annotate, documents_of(blocks, path), ahead, retag, constrained)
    if model.tagger is None:
        cure = "Give tagged CoNLL-U, or build the model with tagged text of its language."
        raise InputError("this is plain text, and the model has no tagger", cure, path)
    if form == "text":
        batches = paragraphs(blocks, path, model.tokeniser_or_default())
    else:
        tokeniser = model.tokeniser_or_default() if form == "lines" else None
        batches = sentence_a_line(blocks, path, tokeniser)
    return map_ahead(
        partial(_from_text, annotate), (each for each in batches if len(each.ids)), ahead
    )


def told_by_content(blocks: Iterator[str], path: Location) -> tuple[str, Iterator[str]]:
    opening, blocks = with_opening(blocks)
    line = next((line for line in opening if not line.startswith("#")), "")
    # Broken CoNLL-U must get its error, and not be parsed as prose.
    cells = re.split(r"[\s,;]+", line.strip())
    has_columns = line.count("\t") >= 7 or (len(cells) >= 6 and cells.count("_") >= 2)
    is_dialect = is_tagged_text(opening) or any("global.columns" in each for each in opening[:1])
    if has_columns or is_dialect or _CONLL_NAME.search(os.fspath(path)):
        return "conllu", blocks
    inner_tabs = sum("\t" in each.strip() for each in opening)
    columns = (
        "a table, with tabs between columns" if inner_tabs > max(2, 0.8 * len(opening)) else None
    )
    if seems := seems_by_start("\n".join(opening[:5])) or seems_by_lines(opening) or columns:
        cure = "Give plain text or CoNLL-U; or, if it is prose, --format text."
        raise InputError(f"this seems to be {seems}", cure, path)
    return "text", blocks


def _from_conllu(
    annotate: _Annotate, documents: Iterable[Document], ahead: int, retag: bool, constrained: bool
) -> Iterator[str]:
    def annotated(document: Document) -> tuple[str, int]:
        given = document.sentences(trees=constrained)
        if retag:
            given = given.without_tags()
        try:
            parsed = annotate(given, document.morphology())
        except WordError as error:
            raise document.fault(error.word, error.cause, error.cure) from None
        differs = (given.heads != UNKNOWN) & (given.heads != parsed.trees.heads)
        return document.with_annotation(*parsed), int(differs.sum())

    changed = 0
    for text, heads in map_ahead(annotated, documents, ahead):
        changed += heads
        yield text
    if changed:
        say(f"warning: {changed:,} given heads fit no tree with one root, and were changed")


def _from_text(annotate: _Annotate, block: TextBlock) -> str:
    parsed = annotate(block.tokens.sentences(block.ids), None)
    return format_tokens(parsed, block.tokens, block.opens_paragraph)
