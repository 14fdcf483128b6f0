"""Checks on the sentences that a model is given."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from conllu import TokenList

from xproj.base.errors import InputError
from xproj.base.progress import warn
from xproj.spelling.lexicon import form_counts
from xproj.spelling.speller import MOST_STRANGE, Speller
from xproj.trees.projectivity import well_formed
from xproj.trees.sentence import COLUMNS_BESIDE
from xproj.trees.sentences import Sentence, Sentences
from xproj.trees.tags import NO_TAG, TAG_SET_NAMES, UD_TAGS, UDT_TAGS, TagSet

_SURROGATE = re.compile("[\ud800-\udfff]")
_LEAST_WORDS, _MOST_WORDS = 50, 2000


class WordError(InputError):
    """A fault at one word of a batch, for the caller to place in its file."""

    word = 0


class StrangeWords:
    """Warns, once, of a text that is mostly strange to a model."""

    def __init__(self, speller: Speller) -> None:
        self._speller, self._may_warn = speller, bool(speller.corpus)

    def check(self, sentences: Sentences) -> None:
        if not self._may_warn or sentences.words < _LEAST_WORDS:
            return
        forms = form_counts(sentences.forms[:_MOST_WORDS])
        if (share := self._speller.strange_share(forms)) > MOST_STRANGE:
            self._may_warn = False
            warn(
                f"{share:.0%} of this text's words are unknown to the model, so expect poor trees."
                " If it is in the model's language, run again with it as `text` under"
                " [monolingual], and xproj will learn its spelling and its words"
            )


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
    if half := _SURROGATE.search(text):
        cause = f"the text has U+{ord(half[0]):04X}, half of a UTF-16 pair, which is no character"
        raise InputError(cause, "Read it again, in the encoding that it was written in.")
    return unicodedata.normalize("NFC", text.removeprefix("\ufeff"))


def checked_sentence(given: Sequence[str] | Sentence | TokenList) -> Sentence:
    if isinstance(given, str):
        raise TypeError("parse_tokens takes a list of sentences, each a list of words")
    if isinstance(given, TokenList):
        given = Sentence.from_token_list(given)
    sentence = given if isinstance(given, Sentence) else Sentence(given)
    for name in (*Sentence._fields, *COLUMNS_BESIDE):
        if (column := getattr(sentence, name)) is not None and len(column) != len(sentence.forms):
            cause = f"a sentence has {len(sentence.forms)} forms but {len(column)} {name}"
            raise InputError(cause, "Give one for each word, or None.")
    return sentence._replace(
        forms=[composed(form) for form in sentence.forms],
        text=sentence.text and composed(sentence.text),
        multiword_tokens=[(*each[:2], composed(each[2])) for each in sentence.multiword_tokens],
    )


def check_arcs(sentences: Sentences) -> None:
    for sentence in np.flatnonzero(~well_formed(sentences.heads, sentences.offsets))[:1]:
        cause = "the given heads of this sentence make a cycle or point outside it"
        raise _at(int(sentences.offsets[sentence]), cause, "Mend them, or leave them unknown (_).")


def _at(word: int, cause: str, cure: str) -> WordError:
    error = WordError(cause, cure)
    error.word = word
    return error
