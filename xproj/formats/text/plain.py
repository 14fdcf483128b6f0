"""Plain text as sentences of tokens, a block of the file at a time."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Bools, Ints
from xproj.formats.storage.files import Location
from xproj.formats.text.decoding import spaced_lines, split_tokens
from xproj.tokeniser.batch import TokenBatch
from xproj.tokeniser.scripts import may_be_unspaced, require_spaces
from xproj.tokeniser.tokeniser import Tokeniser
from xproj.tokeniser.tokens import LONGEST_WRAPPED_SENTENCE, SOFT_BREAK, Token

CURE = "Put spaces between its words with a segmenter, and use --format tokens."
_EMPTY_LINES = re.compile(rf"{SOFT_BREAK}\s*{SOFT_BREAK}")


class TextBlock(NamedTuple):
    tokens: TokenBatch
    ids: Ints  # each sentence's number, from 0
    opens_paragraph: Bools


def sentence_a_line(
    blocks: Iterable[str], path: Location, tokeniser: Tokeniser | None
) -> Iterator[TextBlock]:
    """Each line that is not empty, numbered as in the file. Without a tokeniser, cut at spaces."""
    for first, block in _checked(blocks, path, tokeniser):
        if tokeniser is None:
            lines = map(split_tokens, block.split("\n"))
            batch = TokenBatch.of([[Token(word, (word,)) for word in line] for line in lines])
        else:
            batch = tokeniser.cut(block)
        yield TextBlock(batch, first + batch.lines, np.zeros(len(batch), np.bool_))


def paragraphs(blocks: Iterable[str], path: Location, tokeniser: Tokeniser) -> Iterator[TextBlock]:
    """The sentences of text whose lines may be wrapped. An empty line ends a paragraph."""
    count, opens, unfinished = 0, True, ""
    for _, block in chain(_checked(blocks, path, tokeniser), [(0, "\n")]):
        text = _EMPTY_LINES.sub("\n", unfinished + SOFT_BREAK + block.replace("\n", SOFT_BREAK))
        batch = tokeniser.cut(text, split=True)
        opening = np.diff(batch.lines, prepend=-1 if opens else 0) > 0
        done, opens, unfinished = len(batch), True, ""
        if done and batch.lines[-1] == text.count("\n"):  # the next block may go on with it
            last, opens = batch.between(done - 1, done).running_texts()[0].as_py(), False
            if len(last) < LONGEST_WRAPPED_SENTENCE:
                done, opens, unfinished = done - 1, bool(opening[-1]), last
        yield TextBlock(batch.between(0, done), count + np.arange(done), opening[:done])
        count += done


def _checked(
    blocks: Iterable[str], path: Location, tokeniser: Tokeniser | None
) -> Iterator[tuple[int, str]]:
    """Each block, and how many lines came before it."""
    first = 0
    for block in map(spaced_lines, blocks):
        if tokeniser is not None and may_be_unspaced(block):
            for number, line in enumerate(block.split("\n"), first + 1):
                require_spaces(line, path, number, CURE, tokeniser.cutter.separators)
        yield first, block
        first += block.count("\n")
