"""The gold target sentences of [sample]."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xproj.base.errors import InputError
from xproj.config.root import Config
from xproj.formats.treebanks.conllu import read_annotated
from xproj.pipeline.inputs.treebanks import read_trees
from xproj.pipeline.run import Run
from xproj.trees.morphology import Analysis
from xproj.trees.projectivity import well_formed
from xproj.trees.sentences import MAX_WORDS, Sentences


def target_sample(run: Run) -> Sentences:
    """For the methods that learn from its trees alone."""
    config = run.config
    return read_trees(run, _files(config), config.sample.sentences).sentences


def gold_sample(run: Run) -> Analysis:
    """Whatever is annotated: whole trees, some arcs, or only tags."""
    parts = [
        part._replace(trees=_without_faulty_trees(run, part.trees, file))
        for file, part in sample_by_file(run)
    ]
    sample = Analysis.concat(parts)
    if not sample.trees.words:
        cause, file = "the file has no annotated sentences", run.config.sample.train[0]
        raise InputError(cause, "Give a CoNLL-U file.", file)
    return sample._replace(trees=replace(sample.trees, ids=np.arange(len(sample.trees))))


def sample_by_file(run: Run, needs_forms: bool = True) -> Iterator[tuple[str, Analysis]]:
    files, room = _files(run.config), run.config.sample.sentences or np.inf
    run.fingerprints.of(files)  # so that the run's record names them
    for file in files:
        parts = []
        for document, sentences, kept in read_annotated(file, needs_forms=needs_forms):
            kept &= (np.arange(len(kept)) < room) & (sentences.lengths > 0)
            room -= len(kept)
            parts.append(Analysis(sentences, document.morphology()).take(kept))
        yield file, Analysis.concat(parts)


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
