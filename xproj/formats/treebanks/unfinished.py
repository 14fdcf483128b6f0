"""A treebank in progress: what is annotated is learnt, and the rest is counted."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Array, Bools, run_totals
from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.formats.storage.files import Location
from xproj.formats.treebanks.document import BLANK, Document
from xproj.trees.relations import UD_RELATIONS
from xproj.trees.sentences import UNKNOWN, Sentences
from xproj.trees.tags import TAGS, UD_TAGS, UDT_TAGS, tag_set_of

_STRAY_SHARE, _MOSTLY = 0.01, 0.9


class Tidier:
    """Of one file. Call `finish` after its last document."""

    def __init__(self, path: Location, *, trees: bool = True, needs_forms: bool = True) -> None:
        self._path, self._trees, self._needs_forms = path, trees, needs_forms
        self._counts: Counter[str] = Counter()
        self._strays: dict[str, int] = {}  # each with its first line

    def tidied(self, document: Document) -> tuple[Sentences, Bools]:
        """All of its sentences, and which of them there is something to learn from."""
        sentences = self._without_strays(document.sentences(trees=self._trees), document)
        sentences = with_small_labels(sentences)

        def count(words: Bools) -> Array:
            return run_totals(words, sentences.offsets)

        tagged = np.asarray(sentences.tags.is_valid())
        blank = (count(tagged | (sentences.heads != UNKNOWN)) == 0) & (sentences.lengths > 0)
        withheld = (count(np.asarray(pc.not_equal(sentences.forms, BLANK))) == 0) & (
            sentences.lengths > 1
        )
        withheld &= self._needs_forms
        kept = ~(blank | withheld)
        self._counts.update(
            sentences=len(sentences),
            withheld=int(withheld.sum()),
            blank=int((blank & ~withheld).sum()),
            untagged=int(count(~tagged)[kept].sum()),
            kept=int(sentences.lengths[kept].sum()),
        )
        return sentences, kept

    def finish(self) -> None:
        counts = self._counts
        if counts["withheld"] and not counts["kept"]:
            cause = "the file has no word forms: each is _, as when a licence withholds the text"
            raise InputError(
                cause, "Put the text back first, as the treebank's README says.", self._path
            )
        if counts["blank"] and not counts["kept"]:
            cause = "most words have no tag" + ", and no word has a head" * self._trees
            raise InputError(cause, "Fill in the fourth column, UPOS.", self._path)
        for warning in self._warnings():
            _warn_once(warning)

    def _warnings(self) -> Iterator[str]:
        counts, path = self._counts, self._path
        for kind, lack in (("blank", "annotation"), ("withheld", "word forms")):
            if counts[kind]:
                some = f"{counts[kind]:,} of {counts['sentences']:,} sentences"
                yield f"{path}: {some} have no {lack}, and are set aside"
        for tag, line in list(self._strays.items())[:5]:
            yield f"{path}, line {line}: {tag!r} is not in the file's tag set, and is ignored"
        if untagged := counts["untagged"] - counts["strays"]:
            yield f"{path}: {untagged:,} words have no tag"

    def _without_strays(self, sentences: Sentences, document: Document) -> Sentences:
        """Tags that are mostly foreign stay, for the caller's error to name."""
        tags = pc.utf8_upper(sentences.tags)
        counts = {
            each["values"]: each["counts"] for each in pc.value_counts(tags.drop_null()).to_pylist()
        }
        total = sum(counts.values())
        if sum(counts.get(tag, 0) for tag in TAGS[1:]) <= total / 2:
            return sentences
        own = tag_set_of(tag for tag, n in counts.items() if n > max(_STRAY_SHARE * total, 1))
        allowed = {"ud": UD_TAGS, "udt": UDT_TAGS, None: TAGS[1:]}[own]
        stray = np.asarray(pc.and_not(tags.is_valid(), pc.is_in(tags, pa.array(allowed))))
        for word in np.flatnonzero(stray)[:100].tolist():
            self._strays.setdefault(sentences.tags[word].as_py(), document.line_of(word))
        self._counts["strays"] += int(stray.sum())
        return replace(sentences, tags=pc.if_else(stray, None, tags))


def with_small_labels(sentences: Sentences) -> Sentences:
    """UD's relations in capitals, as some editors write them. UDT's ROOT is its own spelling."""
    labels = sentences.labels
    capital = pc.not_equal(labels, small := pc.utf8_lower(labels)).fill_null(False)
    if not pc.any(capital).as_py() or tag_set_of(pc.unique(sentences.tags).to_pylist()) == "udt":
        return sentences
    main = pc.list_element(pc.split_pattern(small.filter(capital), ":"), 0)
    is_ud = np.asarray(pc.is_in(main, pa.array(UD_RELATIONS))).mean() >= _MOSTLY
    return replace(sentences, labels=small) if is_ud else sentences


@lru_cache(maxsize=1000)  # a run reads a file several times
def _warn_once(warning: str) -> None:
    say(f"warning: {warning}")
