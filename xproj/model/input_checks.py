"""Checks on the sentences that a model is given."""

import unicodedata
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from conllu import TokenList

from xproj.base.errors import InputError
from xproj.trees.projectivity import well_formed
from xproj.trees.sentences import Sentence, Sentences
from xproj.trees.tags import NO_TAG, TAG_SET_NAMES, UD_TAGS, UDT_TAGS, TagSet


class WordError(InputError):
    """A fault at one word of a batch, for the caller to place in its file."""

    word = 0


def check_tags(sentences: Sentences, tag_set: TagSet | None, can_tag: bool) -> None:
    if not can_tag and sentences.tags.null_count == sentences.words:
        cause = "the input has no tags, and the model no tagger"
        raise _at(0, cause, "Give CoNLL-U with the UPOS column filled in.")
    if tag_set is None:
        return
    own = pc.is_in(sentences.tags, pa.array(UD_TAGS if tag_set == "ud" else UDT_TAGS))
    foreign = np.asarray(pc.and_not(sentences.tags.is_valid(), own))
    of_other_set = foreign & (sentences.tag_codes != NO_TAG)
    cure = "Use a model of that tag set"
    cure += ", or let this one tag the words (--retag)." if can_tag else "."
    if of_other_set.any():
        word, other = int(of_other_set.argmax()), "udt" if tag_set == "ud" else "ud"
        source = f"one of {TAG_SET_NAMES[other]}"
    elif foreign.mean() > 0.5:
        word, source = int(foreign.argmax()), "not a universal tag"
    else:
        return
    tag = sentences.tags[word].as_py()
    raise _at(
        word, f"{tag!r} is {source}, but the model's tag set is {TAG_SET_NAMES[tag_set]}", cure
    )


def composed(text: str) -> str:
    return unicodedata.normalize("NFC", text.removeprefix("\ufeff"))


def checked_sentence(given: Sequence[str] | Sentence | TokenList) -> Sentence:
    if isinstance(given, str):
        raise TypeError("parse_tokens takes a list of sentences, each a list of words")
    if isinstance(given, TokenList):
        given = Sentence.from_token_list(given)
    sentence = given if isinstance(given, Sentence) else Sentence(given)
    for name, column in (sentence._asdict() | vars(sentence)).items():
        if column is not None and len(column) != len(sentence.forms):
            cause = f"a sentence has {len(sentence.forms)} forms but {len(column)} {name}"
            raise InputError(cause, "Give one for each word, or None.")
    return sentence._replace(forms=[composed(form) for form in sentence.forms])


def check_arcs(sentences: Sentences) -> None:
    for sentence in np.flatnonzero(~well_formed(sentences.heads, sentences.offsets))[:1]:
        cause = "the given heads of this sentence make a cycle or point outside it"
        raise _at(int(sentences.offsets[sentence]), cause, "Mend them, or leave them unknown (_).")


def _at(word: int, cause: str, cure: str) -> WordError:
    error = WordError(cause, cure)
    error.word = word
    return error
