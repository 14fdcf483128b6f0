"""Treebanks and tagged text, read whole and checked."""

from collections.abc import Iterable, Sequence
from pathlib import PurePath
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Bools
from xproj.base.errors import InputError
from xproj.base.progress import warn
from xproj.formats.treebanks.conllu import read_annotated
from xproj.formats.treebanks.document import FEATS
from xproj.pipeline.inputs.checks import checked_tag_set, tag_counts
from xproj.projection.filters import attached
from xproj.trees.morphology import Analysis
from xproj.trees.projectivity import well_formed
from xproj.trees.sentences import MAX_WORDS, Sentences
from xproj.trees.tags import TAG_SET_NAMES, TagSet


class Treebank(NamedTuple):
    sentences: Sentences
    morphology: pa.StringArray  # each word's FEATS
    tag_set: TagSet | None
    file: str  # the first, for messages


def read_tagged(
    files: Sequence[str],
    limit: int | None = None,
    *,
    trees: bool = False,
    encoding: str | None = None,
) -> Treebank:
    """The first `limit` sentences. It is an error if they do not have universal tags."""
    batches, features, count = [], [], 0
    stretches = (
        each for f in files for each in read_annotated(f, trees, encoding, needs_forms=False)
    )
    for document, tidied, _ in stretches:
        batches.append(tidied)
        features.append(document.column(FEATS))
        count += len(document)
        if limit is not None and count >= limit:
            break
    sentences = Sentences.concat(batches).take(np.arange(min(count, limit or count)))
    if not sentences.words:
        raise InputError("the file has no sentences", "Give a CoNLL-U file.", files[0])
    morphology = pa.concat_arrays(features)[: sentences.words]
    tag_set = checked_tag_set(tag_counts(sentences), files[0], gaps=True)
    return Treebank(sentences, morphology, tag_set, files[0])


def read_trees(files: Sequence[str], limit: int | None = None) -> Treebank:
    """As `read_tagged`, less the sentences that no parser could learn from."""
    treebank = read_tagged(files, limit, trees=True)
    usable = usable_trees(sentences := treebank.sentences, files[0])
    morphology = treebank.morphology.filter(np.repeat(usable, sentences.lengths))
    return treebank._replace(sentences=sentences.take(usable), morphology=morphology)


def usable_trees(sentences: Sentences, file: str) -> Bools:
    with_heads = attached(sentences) > 0
    usable = with_heads & well_formed(sentences.heads, sentences.offsets)
    usable &= sentences.lengths <= MAX_WORDS
    if not usable.any():
        raise InputError(
            "the treebank has no trees to learn from", "Fill in its HEAD column.", file
        )
    if not usable.all():
        warn(
            f"{PurePath(file).name}: {(~usable).sum():,} of {len(usable):,} sentences are set "
            f"aside, first sentence {usable.argmin() + 1}: no heads, a cycle, or over "
            f"{MAX_WORDS} words"
        )
    return np.asarray(usable)


def read_inflected(files: Sequence[str], most_words: float = np.inf) -> Analysis:
    """Tagged text with its lemmas and features. Its trees are not read."""
    parts: list[Analysis] = []
    for document, tagged, kept in (each for file in files for each in read_annotated(file, False)):
        parts.append(Analysis(tagged, document.morphology()).take(kept))
        if sum(part.trees.words for part in parts) >= most_words:
            break
    return Analysis.concat(parts)


def shared_tag_set(tag_sets: Iterable[tuple[str, TagSet | None]]) -> TagSet | None:
    """The one tag set of these files. Mapping tags would not reconcile the two schemes' trees."""
    known = [(file, tag_set) for file, tag_set in tag_sets if tag_set]
    for file, tag_set in known:
        if tag_set != known[0][1]:
            names = TAG_SET_NAMES[tag_set], TAG_SET_NAMES[known[0][1]]
            cause = f"the file has {names[0]}, but {known[0][0]} has {names[1]}"
            cure = (
                "Give all languages in one scheme. With no [tagger], the target gets the sources'."
            )
            raise InputError(cause, cure, file)
    return known[0][1] if known else None
