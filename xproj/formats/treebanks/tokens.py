"""CoNLL-U as the tokens of running text: multiword tokens, `SpaceAfter=No` and `# text`."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools, offsets_of
from xproj.formats.storage.files import Location
from xproj.formats.treebanks.conllu import format_conllu, read_documents
from xproj.formats.treebanks.document import (
    BLANK,
    FORM,
    MISC,
    Document,
    with_confidences,
    word_numbers,
)
from xproj.tokeniser.batch import TokenBatch
from xproj.tokeniser.tokens import Token, folded
from xproj.trees.morphology import Analysis
from xproj.trees.sentences import Sentence, Sentences

_NO_SPACE = "SpaceAfter=No"


def read_tokens(path: Location, encoding: str | None = None) -> Iterator[list[Token]]:
    """The tokens of each sentence. HEAD and DEPREL are never read."""
    for document in read_documents(path, encoding):
        yield from tokens_of(document)


def tokens_of(document: Document) -> Iterator[list[Token]]:
    forms, misc = document.column(FORM).to_pylist(), document.column(MISC).to_pylist()
    multiword = document.multiword_tokens()
    for word, end in pairwise(document.offsets.tolist()):
        tokens = []
        while word < end:
            size, text, notes = multiword.get(word) or (1, forms[word], misc[word])
            words = tuple(forms[word : min(word + max(size, 1), end)])
            tokens.append(Token(text, words, _NO_SPACE not in notes.split("|")))
            word += len(words)
        yield tokens


def text_of(tokens: Sequence[Token]) -> str:
    return "".join(token.text + " " * token.space_after for token in tokens).rstrip(" ")


def letters_of(tokens: Sequence[Token]) -> str:
    """The same however the sentence is cut into words."""
    return "".join(folded("".join(token.text for token in tokens)).split())


def as_written(
    sentence: Sentence, tokens: Sequence[Token], metadata: Mapping[str, str | None]
) -> Sentence:
    ends = accumulate(len(token.words) for token in tokens)
    multiword = [
        (last - len(token.words) + 1, last, token.text)
        for token, last in zip(tokens, ends, strict=True)
        if len(token.words) > 1
    ]
    text = metadata.get("text")
    return sentence._replace(text=text, multiword_tokens=multiword, metadata=metadata)


def metadata_of(comments: Iterable[str]) -> dict[str, str | None]:
    parts = (line[1:].partition("=") for line in comments)
    return {key.strip(): value.strip() if sign else None for key, sign, value in parts}


def format_tokens(
    analysis: Analysis,
    tokens: TokenBatch,
    opens_paragraph: Bools | None = None,
    comments: Sequence[str] | None = None,
    more: pa.StringArray | None = None,
) -> str:
    """`comments` are each sentence's whole comment lines, in place of its number and its text.
    `more` is for each word's MISC, or null."""
    parsed = analysis.trees
    if comments is None:
        numbers, texts = pa.array(parsed.ids + 1).cast(pa.string()), tokens.running_texts()
        newpar = "" if opens_paragraph is None else pc.if_else(opens_paragraph, "# newpar\n", "")
        comments = _joined(newpar, "# sent_id = ", numbers, "\n# text = ", texts, "\n")
    sizes, notes = tokens.sizes, pc.if_else(tokens.space_after, BLANK, _NO_SPACE)
    misc = pc.if_else(sizes > 1, BLANK, notes).take(np.repeat(np.arange(len(sizes)), sizes))
    misc = with_confidences(misc, analysis.confidences)
    if more is not None:
        misc = pc.coalesce(pc.if_else(pc.equal(misc, BLANK), more, _joined(more, "|", misc)), misc)
    return format_conllu(
        parsed, comments, misc, _ranges(parsed, tokens, notes), analysis.morphology
    )


def _ranges(parsed: Sentences, tokens: TokenBatch, notes: pa.StringArray) -> pa.StringArray | None:
    """For the first word of each multiword token, the token's line."""
    sizes = tokens.sizes
    if not (several := sizes > 1).any():
        return None
    firsts = offsets_of(sizes)[:-1][several]
    first_ids = word_numbers(parsed.offsets)[firsts]
    start, end = (
        pa.array(ids).cast(pa.string()) for ids in (first_ids, first_ids + sizes[several] - 1)
    )
    blanks = f"\t{BLANK}" * 7
    ranges = _joined(
        start,
        "-",
        end,
        "\t",
        tokens.texts.filter(several),
        blanks,
        "\t",
        notes.filter(several),
        "\n",
    )
    range_of_word = np.full(parsed.words, -1)
    range_of_word[firsts] = np.arange(len(firsts))
    return ranges.take(pa.array(range_of_word, mask=range_of_word < 0))


def _joined(*parts: pa.StringArray | str) -> pa.StringArray:
    return pc.binary_join_element_wise(*parts, "")
