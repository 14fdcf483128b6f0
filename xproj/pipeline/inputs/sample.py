"""The gold target sentences of [sample]."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xproj.config.root import Config
from xproj.errors import InputError
from xproj.formats.conllu import read_annotated
from xproj.pipeline.inputs.treebanks import read_trees
from xproj.pipeline.run import Run
from xproj.trees.morphology import Morphology
from xproj.trees.projectivity import well_formed
from xproj.trees.sentences import MAX_WORDS, Sentences


class GoldSample(NamedTuple):
    sentences: Sentences  # each has some tags, or some heads
    morphology: Morphology


def target_sample(run: Run) -> Sentences:
    """For the methods that learn from its trees alone."""
    config = run.config
    return read_trees(run, _files(config), config.sample.sentences).sentences


def gold_sample(run: Run) -> GoldSample:
    """Whatever is annotated: whole trees, some arcs, or only tags."""
    files, room = _files(run.config), run.config.sample.sentences or np.inf
    run.fingerprints.of(files)  # so that the run's record names them
    batches, morphologies = [], []
    for file in files:
        own = []
        for document, sentences, kept in read_annotated(file):
            kept &= (np.arange(len(kept)) < room) & (sentences.lengths > 0)
            room -= len(kept)
            morphologies.append(document.morphology().of_sentences(sentences, kept))
            own.append(sentences.take(kept))
        batches.append(_without_faulty_trees(run, Sentences.concat(own), file))
    sample = Sentences.concat(batches)
    if not sample.words:
        raise InputError("the file has no annotated sentences", "Give a CoNLL-U file.", files[0])
    sample = replace(sample, ids=np.arange(len(sample)))
    return GoldSample(sample, Morphology.concat(morphologies))


def _files(config: Config) -> tuple[str, ...]:
    if not config.sample.train:
        cause = f"the recipe {config.recipe} needs gold target sentences"
        raise InputError(cause, 'Add [sample] train = "FILE.conllu".')
    return config.sample.train


def _without_faulty_trees(run: Run, sentences: Sentences, file: str) -> Sentences:
    sound = well_formed(sentences.heads, sentences.offsets) & (sentences.lengths <= MAX_WORDS)
    if not sound.all():
        run.warn(
            f"{file}: only the tags of {(~sound).sum():,} of {len(sound):,} sentences are learnt, "
            f"first sentence {sound.argmin() + 1}: a cycle, a head outside it, or over "
            f"{MAX_WORDS} words"
        )
    return sentences.only_arcs(np.repeat(sound, sentences.lengths))
