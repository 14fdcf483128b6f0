"""What a speaker has given: the gold sentences of [sample], and the words of [wordlist]."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from xproj.adaptation.raw_text import GoldText
from xproj.base.errors import InputError
from xproj.base.progress import warn
from xproj.config.root import Config
from xproj.config.sections.sample import Sample
from xproj.config.usage import guiding_sample, is_read
from xproj.formats.lexicons.tag_list import Entry, Stem, read_tag_list
from xproj.formats.treebanks.conllu import read_annotated
from xproj.formats.treebanks.document import Document
from xproj.formats.treebanks.tokens import letters_of, metadata_of, text_of, tokens_of
from xproj.formats.treebanks.unchecked import UNCHECKED, unedited
from xproj.pipeline.inputs.interlinear import listed_categories
from xproj.pipeline.inputs.treebanks import read_trees
from xproj.projection.filters import attached
from xproj.projection.tag_rule import UDT_OF_UD
from xproj.tagger.listed import TagList
from xproj.trees.morphology import Analysis
from xproj.trees.projectivity import well_formed
from xproj.trees.sentences import MAX_WORDS, Sentences
from xproj.trees.tags import TagSet

_MANY_REPEATS = 0.1


class SampleFile(NamedTuple):
    path: str
    analysis: Analysis
    texts: list[GoldText]
    unedited: int  # a model's trees, which are left out


class Annotation(NamedTuple):
    sample: Analysis | None
    listed: TagList
    unanswered: list[str]  # words of the list that were left blank
    stems: TagList = TagList()  # those of `listed` that came from a dictionary
    texts: Sequence[GoldText] = ()  # of the sample's sentences

    def __bool__(self) -> bool:
        return self.sample is not None or bool(self.listed)

    @property
    def trees(self) -> list[Sentences]:
        """The sample's sentences that have arcs, as one batch or none."""
        if self.sample is None:
            return []
        trees = self.sample.trees.take(attached(self.sample.trees) > 0)
        return [trees] if len(trees) else []


def annotation_of(config: Config, tag_set: TagSet | None = None) -> Annotation:
    """Of the methods that adapt to it. A word list is read as UD, and mapped to `tag_set`."""
    files = config.wordlist.file if is_read(config, "wordlist") else ()
    entries = [entry for file in files for entry in read_tag_list(file, config.wordlist.categories)]
    names = UDT_OF_UD if tag_set == "udt" else {}

    def in_tag_set(some: Iterable[Entry]) -> TagList:
        return TagList.of((word, names.get(tag, tag)) for word, tags in some for tag in tags)

    listed, stems = in_tag_set(entries), in_tag_set(e for e in entries if isinstance(e, Stem))
    if files and not listed:
        warn(f"{files[0]}: no word has a tag in the second column, so it teaches nothing")
    if is_read(config, "wordlist") and (texts := listed_categories(config)):
        # A text adds to a dictionary's tags, and a speaker's own list overrules both.
        asked = in_tag_set(entry for entry in entries if not isinstance(entry, Stem))
        both = in_tag_set([*entries, *(Entry(*each) for each in texts.entries.items())])
        listed = TagList({**both.entries, **asked.entries})
    sample, written = _gold_sample(config.sample) if guiding_sample(config) else (None, [])
    return Annotation(sample, listed, [word for word, tags in entries if not tags], stems, written)


def sample_trees(config: Config) -> Sentences:
    """For the methods that learn from the sample's trees alone."""
    if not config.sample.train:
        cause = f"the recipe {config.recipe} needs gold target sentences"
        raise InputError(cause, 'Add [sample] train = "FILE.conllu".')
    return read_trees(config.sample.train, config.sample.sentences).sentences


def sample_by_file(sample: Sample, needs_forms: bool = True) -> Iterator[SampleFile]:
    room = sample.sentences or np.inf
    for file in sample.train:
        parts, texts, left_out = [], list[GoldText](), 0
        for document, sentences, kept in read_annotated(file, needs_forms=needs_forms):
            kept &= (np.arange(len(kept)) < room) & (sentences.lengths > 0)
            room -= len(kept)
            is_models = kept & unedited(document, sentences)
            kept, left_out = kept & ~is_models, left_out + int(is_models.sum())
            parts.append(Analysis(sentences, document.morphology()).take(kept))
            texts += compress(_texts_in(document), kept)
        yield SampleFile(file, Analysis.concat(parts), texts, left_out)


def _texts_in(document: Document) -> Iterator[GoldText]:
    """An editor may have kept `# text` and lost SpaceAfter, or changed a word and not the text."""
    for tokens, comments in zip(tokens_of(document), document.comments(), strict=True):
        stated, spelt = metadata_of(comments).get("text") or "", text_of(tokens)
        yield GoldText(
            stated if "".join(stated.split()) == "".join(spelt.split()) else spelt, tokens
        )


def _gold_sample(settings: Sample) -> tuple[Analysis | None, list[GoldText]]:
    """Whatever is annotated: whole trees, some arcs, or only tags. A repeat would be scored by a
    model that had learnt it, so only a sentence's last tree counts."""
    files = list(sample_by_file(settings))
    for file in (each for each in files if each.unedited):
        warn(
            f"{file.path}: {file.unedited:,} of {file.unedited + len(file.texts):,} trees are "
            "unedited, as a model wrote them, so they are neither learnt nor scored. If one is "
            f"right as it is, delete its line `# {UNCHECKED}`"
        )
    if not (texts := [text for file in files for text in file.texts]):
        if any(file.unedited for file in files):
            return None, []
        cause = "the file has no annotated sentences"
        raise InputError(cause, "Give a CoNLL-U file.", settings.train[0])
    last = {letters_of(each.tokens): place for place, each in enumerate(texts)}
    kept = np.isin(np.arange(len(texts)), list(last.values()))
    if (repeats := len(texts) - len(last)) > _MANY_REPEATS * len(texts):
        warn(f"{repeats:,} of the {len(texts):,} sentences of [sample] are repeats, and count once")
    sample = Analysis.concat(
        [part._replace(trees=_without_faulty_trees(part.trees, path)) for path, part, *_ in files]
    ).take(kept)
    trees = replace(sample.trees, ids=np.arange(len(last)))
    return sample._replace(trees=trees), list(compress(texts, kept))


def _without_faulty_trees(sentences: Sentences, file: str) -> Sentences:
    sound = well_formed(sentences.heads, sentences.offsets) & (sentences.lengths <= MAX_WORDS)
    if not sound.all():
        warn(
            f"{file}: only the tags of {(~sound).sum():,} of {len(sound):,} sentences are learnt, "
            f"first sentence {sound.argmin() + 1}: a cycle, a head outside it, or over "
            f"{MAX_WORDS} words"
        )
    return sentences.only_arcs(np.repeat(sound, sentences.lengths))
