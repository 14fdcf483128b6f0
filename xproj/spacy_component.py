"""A model as a component of a spaCy pipeline: `nlp.add_pipe("xproj", config={"model": PATH})`."""

import unicodedata
from collections.abc import Iterator
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc

from xproj.trees.sentence import Sentence
from xproj.trees.tags import UD_TAGS

if TYPE_CHECKING:
    from xproj.model.model import Model

_FILE = "parser.model"
_MOST_MARKS = 4  # characters that NFC makes one


class _Piece(NamedTuple):
    """A token of the document, and which words of its sentence it stands for, from 1."""

    start: int
    end: int
    words: range


@Language.factory(
    "xproj",
    default_config={"tokenize": True},
    assigns=[f"token.{name}" for name in "pos tag lemma morph head dep is_sent_start".split()],
    retokenizes=True,
)
class Component:
    """With `tokenize` the model cuts the text itself. Without, it takes the document's tokens, and
    any sentences that an earlier component has marked."""

    def __init__(self, nlp: Language, name: str, model: str, tokenize: bool) -> None:
        self._path, self._tokenize = model, tokenize

    @cached_property
    def model(self) -> "Model":
        """Late, since a saved pipeline has its own copy, and spaCy imports this module for all."""
        from xproj.model.model import load_model

        return load_model(self._path)

    def __call__(self, doc: Doc) -> Doc:
        if self._tokenize:
            parsed = list(_located(self.model.parse(doc.text), doc.text))
            doc = _cut_again(doc, [piece for _, pieces in parsed for piece in pieces])
        else:
            spans = doc.sents if doc.has_annotation("SENT_START") else [doc[:]]
            lines = [own for span in spans if (own := [t for t in span if not t.is_space])]
            trees = self.model.parse_tokens([[t.text for t in line] for line in lines])
            pieces = (
                [_Piece(t.idx, t.idx + len(t), range(n, n + 1)) for n, t in enumerate(line, 1)]
                for line in lines
            )
            parsed = list(zip(trees, pieces, strict=True))
        _annotate(doc, parsed)
        return doc

    def to_disk(self, path: str | Path, **_: Any) -> None:
        self.model.save(Path(path, _FILE))

    def from_disk(self, path: str | Path, **_: Any) -> Self:
        self._path = str(Path(path, _FILE))
        vars(self).pop("model", None)
        return self


def _located(sentences: list[Sentence], text: str) -> Iterator[tuple[Sentence, list[_Piece]]]:
    """spaCy's tokens must spell the text, so a multiword token is split only if its words do."""
    end = 0
    for sentence in sentences:
        assert sentence.text is not None and sentence.offsets is not None
        pieces = []
        for (left, right), group in groupby(enumerate(sentence.offsets, 1), lambda each: each[1]):
            words, written = [word for word, _ in group], sentence.text[left:right]
            forms = [sentence.forms[word - 1] for word in words]
            parts = [(form, range(n, n + 1)) for form, n in zip(forms, words, strict=True)]
            if "".join(forms) != written:
                parts = [(written, range(words[0], words[-1] + 1))]
            for form, own in parts:
                start, end = _find(form, text, end)
                pieces.append(_Piece(start, end, own))
        yield sentence, pieces


def _find(form: str, text: str, first: int) -> tuple[int, int]:
    """The model has composed the text, and made its spaces plain."""
    for start in (n for n in range(first, len(text)) if not text[n].isspace()):
        for end in range(start + 1, min(start + _MOST_MARKS * len(form), len(text)) + 1):
            if unicodedata.normalize("NFC", text[start:end]).split() == form.split():
                return start, end
    raise ValueError(f"{form!r} is not in the text; use tokenize = false")


def _cut_again(doc: Doc, pieces: list[_Piece]) -> Doc:
    text, words, spaces, done = doc.text, [], [], 0
    for start, end, _ in [*pieces, _Piece(len(text), len(text), range(0))]:
        for first, last in ((done, start), (start, end)):  # what lies between is a token too
            if first < last:
                words.append(text[first:last])
                spaces.append(last == end and text[last : last + 1] == " ")
        done = end + (text[end : end + 1] == " ")
    new = Doc(doc.vocab, words, spaces, user_data=doc.user_data)
    new._context = doc._context  # for `as_tuples`
    return new


def _annotate(doc: Doc, parsed: list[tuple[Sentence, list[_Piece]]]) -> None:
    place_of = {token.idx: token.i for token in doc}
    arcs: dict[int, tuple[int, str]] = {}
    for sentence, pieces in parsed:
        _, tags, heads, labels = sentence
        assert tags and heads and labels
        places = {word: place_of[piece.start] for piece in pieces for word in piece.words}
        for piece in pieces:
            word = min(piece.words, key=lambda each: _depth(sentence, each)) - 1
            token, head = doc[place_of[piece.start]], heads[word]
            token.tag_ = tags[word] or ""
            token.pos_ = token.tag_ if token.tag_ in UD_TAGS else ""
            token.lemma_ = (sentence.lemmas and sentence.lemmas[word]) or ""
            token.set_morph((sentence.features and sentence.features[word]) or "")
            arcs[token.i] = (places[head], labels[word] or "dep") if head else (token.i, "ROOT")
    rows, last = [], min(arcs, default=0)
    for place in range(len(doc)):  # white space hangs from the word before it
        last = place if place in arcs else last
        head, label = arcs.get(place, (last, "dep"))
        rows.append([(head - place) % 2**64, doc.vocab.strings.add(label)])
    if rows:
        doc.from_array(["HEAD", "DEP"], np.array(rows, np.uint64))


def _depth(sentence: Sentence, word: int) -> int:
    depth = 0
    while sentence.heads and (word := sentence.heads[word - 1] or 0):
        depth += 1
    return depth
