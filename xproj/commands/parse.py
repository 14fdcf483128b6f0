"""A file of text or CoNLL-U through a model, a block at a time, in bounded memory."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.commands.given_text import GivenText, Named
from xproj.formats.storage.files import STANDARD_STREAM, Location, is_stream
from xproj.formats.treebanks.conllu import documents_of
from xproj.formats.treebanks.document import Document
from xproj.formats.treebanks.tokens import format_tokens
from xproj.model.input_checks import WordError
from xproj.model.model import Model, analysed
from xproj.perceptron.threads import map_ahead
from xproj.trees.morphology import Analysis, Morphology
from xproj.trees.sentences import UNKNOWN, Sentences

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
    column: str | None = None,
) -> Iterator[str]:
    """CoNLL-U, in pieces. `form` is as `xproj parse --format` describes."""
    given = GivenText.at(path, form, model.info.get("language"), encoding, column)
    annotate = partial(
        analysed, model, beam=beam, threads=threads, constrained=constrained, confidence=confidence
    )
    # A pipe's writer may be waiting for our answer before it sends more.
    ahead = 0 if threads == 1 or path == STANDARD_STREAM or is_stream(path) else _BLOCKS_AHEAD
    if given.form == "conllu":
        documents = documents_of(given.file.blocks(), path)
        return _from_conllu(annotate, documents, ahead, retag, constrained)
    if model.tagger is None:
        cure = "Give tagged CoNLL-U, or build the model with tagged text of its language."
        raise InputError("this is plain text, and the model has no tagger", cure, path)
    blocks = (each for each in given.sentences(model.tokeniser_or_default()) if len(each.block.ids))
    return map_ahead(partial(_from_text, annotate), blocks, ahead)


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


def _from_text(annotate: _Annotate, named: Named) -> str:
    (tokens, ids, opens_paragraph), comments = named.block, None
    if named.names is not None:
        comments = [
            f"# sent_id = {name}\n# reference = {reference}\n# text = {text}\n"
            for (name, reference), text in zip(
                named.names, tokens.running_texts().to_pylist(), strict=True
            )
        ]
    return format_tokens(annotate(tokens.sentences(ids), None), tokens, opens_paragraph, comments)
