"""The text that `xproj suggest` chooses from: plain text or CoNLL-U, as tokens and nothing more."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.commands.parse import told_by_content
from xproj.formats.storage.files import Location
from xproj.formats.text.decoding import read_blocks
from xproj.formats.text.plain import paragraphs, sentence_a_line
from xproj.formats.treebanks.conllu import documents_of
from xproj.formats.treebanks.dialects import with_opening
from xproj.formats.treebanks.document import Document
from xproj.formats.treebanks.tokens import tokens_of
from xproj.tokeniser.tokeniser import Tokeniser
from xproj.tokeniser.tokens import Token, folded

_MOST_WORDS = 500_000
_SENTENCE_ID = re.compile(r"#\s*sent_id\s*=\s*(\S.*)")
_TRANSLATION = re.compile(r"#\s*(text_\w+|text\[\w+\]|translit|translation)\s*=")
_ENDS_SENTENCE = re.compile(r"[^\w\s,;]\s*$")


class RawSentence(NamedTuple):
    tokens: Sequence[Token]
    name: str | None = None  # its sent_id
    translations: Sequence[str] = ()  # comment lines

    @property
    def letters(self) -> str:
        """The same however the sentence is cut into words."""
        return "".join(folded("".join(token.text for token in self.tokens)).split())


def read_candidates(
    path: Location, form: str, tokeniser: Tokeniser, encoding: str | None
) -> list[RawSentence]:
    """All of the text, or evenly spaced sentences of a long one."""
    kept, words, stride = list[RawSentence](), 0, 1
    for number, candidate in enumerate(_candidates(path, form, tokeniser, encoding)):
        if number % stride == 0:
            kept.append(candidate)
            words += len(candidate.tokens)
        if words > _MOST_WORDS and len(kept) > 1:
            kept, stride = kept[::2], 2 * stride
            words = sum(len(each.tokens) for each in kept)
    if not kept:
        raise InputError("the file has no text", "Give plain text or CoNLL-U.", path)
    if stride > 1:
        say(f"{path} is long, so one sentence in {stride} is looked at")
    return kept


def candidates_in(document: Document) -> Iterator[RawSentence]:
    for tokens, comments in zip(tokens_of(document), document.comments(), strict=True):
        names = (found[1] for line in comments if (found := _SENTENCE_ID.match(line)))
        if tokens:
            yield RawSentence(tokens, next(names, None), [*filter(_TRANSLATION.match, comments)])


def _candidates(
    path: Location, form: str, tokeniser: Tokeniser, encoding: str | None
) -> Iterator[RawSentence]:
    blocks = read_blocks(path, encoding)
    if form == "auto":
        form, blocks = told_by_content(blocks, path)
        if form == "text":
            opening, blocks = with_opening(blocks)
            form = "lines" if _has_a_sentence_a_line(opening, tokeniser) else "text"
    if form == "conllu":
        return (each for part in documents_of(blocks, path) for each in candidates_in(part))
    if form == "text":
        batches = paragraphs(blocks, path, tokeniser)
    else:
        batches = sentence_a_line(blocks, path, tokeniser if form == "lines" else None)
    return (RawSentence(tokens) for batch in batches for tokens in batch.tokens)


def _has_a_sentence_a_line(opening: Sequence[str], tokeniser: Tokeniser) -> bool:
    """Wrapped lines seldom end in a stop, and paragraphs hold several sentences."""
    ended = sum(bool(_ENDS_SENTENCE.search(line)) for line in opening)
    sentences = len(tokeniser.cut("\n".join(opening), split=True))
    return 2 * ended > len(opening) and sentences < 1.3 * len(opening)
