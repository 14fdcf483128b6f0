"""From a block of a treebank to what the learner reads."""

import numpy as np

from xproj.base.arrays import Bools, Ints
from xproj.parser import pseudo_projective
from xproj.parser.encoding import encode, hide_forms, trust_of
from xproj.parser.learning import Examples
from xproj.parser.settings import ParserSettings
from xproj.perceptron.words import WordTable
from xproj.trees.projectivity import completable, well_formed
from xproj.trees.sentences import MAX_WORDS, UNKNOWN, Sentences


def learnable(block: Sentences, settings: ParserSettings) -> Sentences:
    """The sentences that these settings can learn from, their arcs lifted if need be."""
    known = _count_by_sentence(block.heads != UNKNOWN, block.offsets)
    needed = block.lengths if settings.has_static_oracle else 0 if settings.partial else 1
    usable = (known >= needed) & (block.lengths > 0) & (block.lengths <= MAX_WORDS)
    block = block if usable.all() else block.take(usable)
    sound = well_formed(block.heads, block.offsets)
    block = block if sound.all() else block.take(sound)
    if settings.non_projective == "drop":
        return block.take(completable(block.heads, block.offsets))
    if settings.non_projective == "pseudo" or settings.system == "arc-standard":
        return pseudo_projective.lift(block, record=settings.non_projective == "pseudo")
    return block


def examples_of(
    block: Sentences, settings: ParserSettings, clusters: WordTable, random: np.random.Generator
) -> Examples:
    words = encode(block, clusters)
    if settings.word_dropout:
        hide_forms(words, settings.word_dropout, random)
    given = np.full(block.words, UNKNOWN, np.int32)
    if settings.constrained:
        given = np.where(random.random(block.words) < settings.constrained, block.heads, given)
    reached = np.full(block.words, UNKNOWN, np.int32)
    return Examples(words, block.offsets, block.heads, trust_of(block), given, reached)


def _count_by_sentence(flags: Bools, offsets: Ints) -> Ints:
    return np.diff(np.concatenate([[0], np.cumsum(flags)])[offsets])
