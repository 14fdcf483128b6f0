"""The text that `xproj suggest` chooses from, as tokens and nothing more."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.commands.given_text import GivenText
from xproj.formats.treebanks.conllu import documents_of
from xproj.formats.treebanks.document import Document
from xproj.formats.treebanks.tokens import letters_of, tokens_of
from xproj.tokeniser.tokeniser import Tokeniser
from xproj.tokeniser.tokens import Token
from xproj.trees.corpus import thinned_out

_MOST_WORDS = 500_000
_SENTENCE_ID = re.compile(r"#\s*sent_id\s*=\s*(\S.*)")
_KEPT_COMMENT = re.compile(r"#\s*(text_\w+|text\[\w+\]|translit|translation|reference)\s*=")
_ENDS_SENTENCE = re.compile(r"[^\w\s,;]\s*$")


class RawSentence(NamedTuple):
    tokens: Sequence[Token]
    name: str | None = None  # its sent_id
    comments: Sequence[str] = ()  # the lines that give its reference and translations

    @property
    def letters(self) -> str:
        return letters_of(self.tokens)


def read_candidates(text: GivenText, tokeniser: Tokeniser) -> list[RawSentence]:
    """All of the text, or evenly spaced sentences of a long one."""
    path, candidates = text.file.path, _candidates(text, tokeniser)
    kept, stride = thinned_out(candidates, lambda each: len(each.tokens), _MOST_WORDS)
    if not kept:
        raise InputError("the file has no text", "Give plain text or CoNLL-U.", path)
    if stride > 1:
        say(f"{path} is long, so one sentence in {stride} is looked at")
    return kept


def candidates_in(document: Document) -> Iterator[RawSentence]:
    for tokens, comments in zip(tokens_of(document), document.comments(), strict=True):
        names = (found[1] for line in comments if (found := _SENTENCE_ID.match(line)))
        if tokens:
            yield RawSentence(tokens, next(names, None), [*filter(_KEPT_COMMENT.match, comments)])


def _candidates(text: GivenText, tokeniser: Tokeniser) -> Iterator[RawSentence]:
    if text.form == "conllu":
        for part in documents_of(text.file.blocks(), text.file.path):
            yield from candidates_in(part)
        return
    if (
        text.is_guessed
        and text.form == "text"
        and _has_a_sentence_a_line(text.file.sample, tokeniser)
    ):
        text = replace(text, form="lines")
    for block, names in text.sentences(tokeniser):
        if names is None:
            yield from map(RawSentence, block.tokens)
            continue
        for tokens, (name, reference) in zip(block.tokens, names, strict=True):
            # A bare number would be another sentence's in the next round's text.
            yield RawSentence(
                tokens, None if name.isdecimal() else name, [f"# reference = {reference}"]
            )


def _has_a_sentence_a_line(opening: Sequence[str], tokeniser: Tokeniser) -> bool:
    """Wrapped lines seldom end in a stop, and paragraphs hold several sentences."""
    ended = sum(bool(_ENDS_SENTENCE.search(line)) for line in opening)
    sentences = len(tokeniser.cut("\n".join(opening), split=True))
    return 2 * ended > len(opening) and sentences < 1.3 * len(opening)
