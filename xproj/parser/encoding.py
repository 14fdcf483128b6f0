"""A batch of sentences as the numbers that the parser's features read."""

import numpy as np

from xproj.base.arrays import Ints
from xproj.base.kernels import routine
from xproj.perceptron.weights import STEP
from xproj.perceptron.words import Vocabulary, WordTable, hashes
from xproj.trees.sentences import Sentences
from xproj.trees.tags import PUNCTUATION, TAG_CODES

ATTRIBUTES = ("form", "tag", "cluster", "suffix")
FORM, TAG, CLUSTER, SUFFIX, TAG_BIT, VERBS_SO_FAR, MARKS_SO_FAR = range(7)
COLUMNS = 8  # a power of two, for cheap indexing
PADDING = 3  # rows around a sentence: no word, the root, no word

_SUFFIX_LETTERS = 2
_VERB_BITS = 1 << TAG_CODES["VERB"] | 1 << TAG_CODES["AUX"]
_MARK_BITS = sum(1 << TAG_CODES[tag] for tag in PUNCTUATION)
_ROOT_ATTRIBUTE = 1
_STAND_INS = 4096


def encode(sentences: Sentences, clusters: WordTable) -> Ints:
    """A row of COLUMNS numbers for each word."""
    vocabulary = Vocabulary.of(sentences.forms)
    by_form = np.zeros((len(vocabulary.forms), COLUMNS), np.uint32)
    by_form[:, FORM] = hashes(vocabulary.folded)
    by_form[:, CLUSTER] = clusters.look_up(by_form[:, FORM])
    by_form[:, SUFFIX] = vocabulary.suffixes(_SUFFIX_LETTERS)
    words = by_form.take(vocabulary.of_word, axis=0)
    words[:, TAG] = hashes(sentences.tags)
    words[:, TAG_BIT] = np.uint32(1) << sentences.tag_codes
    return words


def trust_of(sentences: Sentences) -> Ints:
    """Each arc's weight as the size of its update."""
    return np.maximum(np.rint(sentences.weights * STEP), 1).astype(np.int32)


def hide_forms(words: Ints, share: float, random: np.random.Generator) -> None:
    """Word dropout. One stand-in for all would learn weights that unseen words never get."""
    hidden = np.flatnonzero(random.random(len(words)) < share)
    words[hidden, FORM] = random.integers(2, _STAND_INS, len(hidden))


@routine
def load_sentence(words: Ints, sentence: Ints) -> None:
    """Copy one sentence's rows to where word `w` is row `w`, and count verbs and marks."""
    length = len(words)
    for column in range(COLUMNS):
        sentence[length + 1, column], sentence[length + 2, column] = _ROOT_ATTRIBUTE, 0
    for word in range(1, length + 1):
        for column in range(TAG_BIT + 1):
            sentence[word, column] = words[word - 1, column]
        bit = sentence[word, TAG_BIT]
        sentence[word, VERBS_SO_FAR] = sentence[word - 1, VERBS_SO_FAR] + (bit & _VERB_BITS != 0)
        sentence[word, MARKS_SO_FAR] = sentence[word - 1, MARKS_SO_FAR] + (bit & _MARK_BITS != 0)
