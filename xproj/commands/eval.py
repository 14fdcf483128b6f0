"""Score one CoNLL-U file against another, whether or not they agree on tokens and sentences."""

import os
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from xproj.base.errors import InputError
from xproj.evaluation.attachment import UNMATCHED, f1, score
from xproj.evaluation.word_matching import Tokenised, characters, match_words, sentence_f1
from xproj.formats.storage.files import Location
from xproj.formats.treebanks.conllu import read_documents
from xproj.formats.treebanks.document import Document
from xproj.formats.treebanks.tokens import tokens_of
from xproj.formats.treebanks.unfinished import with_small_labels
from xproj.trees.sentences import Sentences

_CHARACTERS_SHOWN = 20


class _File(NamedTuple):
    path: Location
    documents: list[Document]
    sentences: Sentences

    @classmethod
    def read(cls, path: Location, encoding: str | None) -> "_File":
        documents = list(read_documents(path, encoding))
        sentences = Sentences.concat(
            [with_small_labels(document.sentences()) for document in documents]
        )
        if not sentences.words:
            raise InputError("the file has no sentences", "Give a CoNLL-U file.", path)
        return cls(path, documents, sentences)

    def tokens(self) -> Tokenised:
        return [tokens for document in self.documents for tokens in tokens_of(document)]

    def line_at(self, character: int) -> int:
        """The line of the token that holds this character of the text, or of the last token."""
        tokens = [token for sentence in self.tokens() for token in sentence]
        ends = list(accumulate(len(characters([token])) for token in tokens))
        before = tokens[: min(int(np.searchsorted(ends, character, "right")), len(tokens) - 1)]
        lines = np.concatenate([d.first_line + d.word_lines for d in self.documents])
        return int(lines[sum(len(token.words) for token in before)])


def score_files(
    gold_path: Location, system_path: Location, punctuation: bool, encoding: str | None = None
) -> dict[str, float]:
    """The fields of `Scores`, with `word_f1` and `sentence_f1` for the segmentation."""
    gold, system = _File.read(gold_path, encoding), _File.read(system_path, encoding)
    ours, theirs = gold.sentences, system.sentences
    matches, segmentation = None, {"word_f1": 100.0, "sentence_f1": 100.0}
    if not (np.array_equal(ours.offsets, theirs.offsets) and ours.forms.equals(theirs.forms)):
        gold_tokens, system_tokens = gold.tokens(), system.tokens()
        texts = ["".join(map(characters, side)) for side in (gold_tokens, system_tokens)]
        if texts[0] != texts[1]:
            raise _different_texts(gold, system, texts)
        matches = match_words(gold_tokens, system_tokens)
        segmentation = {
            "word_f1": f1(int((matches != UNMATCHED).sum()), ours.words + theirs.words),
            "sentence_f1": sentence_f1(gold_tokens, system_tokens),
        }
    scores = score(ours, theirs, punctuation, matches)
    if not scores.words:
        raise InputError("no word to score has a head", "Give the gold file first.", gold_path)
    return scores._asdict() | segmentation


def _different_texts(gold: _File, system: _File, texts: list[str]) -> InputError:
    place = len(os.path.commonprefix(texts))  # noqa: RUF071 (texts, not paths)
    wanted, found = (text[place : place + _CHARACTERS_SHOWN] for text in texts)
    cause = (
        f"the text {f'reads {found!r}' if found else 'ends'} where {gold.path}, line "
        f"{gold.line_at(place)} {f'has {wanted!r}' if wanted else 'ends'}"
    )
    if len(gold.sentences) != len(system.sentences):
        cause += f" ({len(system.sentences):,} sentences against {len(gold.sentences):,})"
    cure = "Both files must hold the same text; only the cuts between its words may differ."
    return InputError(cause, cure, system.path, system.line_at(place))
