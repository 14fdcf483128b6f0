"""Where tokens stand in the text that they were cut from."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from xproj.base.arrays import Ints
from xproj.tokeniser.batch import TokenBatch
from xproj.tokeniser.tokeniser import Tokeniser
from xproj.tokeniser.tokens import Token


def token_spans(tokens: TokenBatch, lines: Sequence[str]) -> tuple[list[str], Ints, Ints]:
    """Each sentence as written, and where each token starts and ends in it.

    `lines` has, for each sentence, the whole line that it is on.
    """
    forms, texts, spans = tokens.texts.to_pylist(), [], list[int]()
    goes_on, end = np.diff(tokens.lines, prepend=-1) == 0, 0
    for line, is_later, (first, last) in zip(lines, goes_on, pairwise(tokens.offsets), strict=True):
        start = end = max(line.find(forms[first], end if is_later else 0), 0)
        for form in forms[first:last]:
            at = line.find(form, end)
            at, end = (at, at + len(form)) if at >= 0 else (end, end)
            spans += at - start, end - start
        texts.append(line[start:end])
    starts, ends = np.array(spans, np.int32).reshape(-1, 2).T
    return texts, starts, ends


def tokens_in(text: str, words: Sequence[str], tokeniser: Tokeniser | None) -> list[Token] | None:
    """The tokens of a text that has these words; None if no way is found from one to the other."""
    tokens, rest = [], text
    for word in words:
        if not rest.startswith(word):
            cut = [token for line in tokeniser.cut(text) for token in line] if tokeniser else []
            return cut if [word for token in cut for word in token.words] == list(words) else None
        after = rest[len(word) :]
        rest = after.lstrip()
        tokens.append(Token(word, (word,), rest != after or not rest))
    return None if rest else tokens
