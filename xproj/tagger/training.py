"""Training a tagger, on known tags or on sets of allowed ones (Täckström et al. 2013)."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Ints
from xproj.base.errors import InputError
from xproj.base.progress import progress
from xproj.perceptron.templates import compile_templates
from xproj.perceptron.updates import learner_of
from xproj.perceptron.weights import averaged, scorer_of, zero_weights
from xproj.perceptron.words import Vocabulary, WordTable, hashes
from xproj.tagger.decoding import choose_tags
from xproj.tagger.features import ATOMS, CASED, FORM, SEEN, encode, tag_templates
from xproj.tagger.tagger import Tagger
from xproj.trees.corpus import Corpus, in_memory, shuffled
from xproj.trees.protocols import AnyTagger
from xproj.trees.sentences import Sentences
from xproj.trees.tags import TAGS

Allowed = Callable[[Sentences], Ints]

MAX_TAGS = 63  # a set of tags is one int64
_ROWS_A_SENTENCE, _MAX_BITS = 200, 19
_WORDS_TO_SEE, _MIN_EPOCHS, _MAX_EPOCHS = 1_000_000, 2, 12
_UNSEEN_ODDS = 1.0  # a form met n times passes for unseen with odds of this to n
_MIN_SHARE = 0.03  # of a form's uses, for a tag to enter the lexicon


def train_tagger(
    corpus: Corpus,
    *,
    epochs: int | None = None,
    seed: int = 1,
    clusters: Mapping[str, str] | None = None,
    allowed: Allowed | None = None,
    quiet: bool = False,
) -> Tagger:
    """Learn from the corpus's tags, where it has them. `allowed` replaces them: it gives for each
    word a bit for each of `TAGS` that counts as right, or 0 to teach nothing."""
    tags = _inventory(corpus, allowed)
    lexicon, counts, words = _lexicon(corpus, tags, allowed)
    cluster_table = WordTable.of_clusters(clusters)
    templates = tag_templates(bool(clusters))
    sentences = sum(shard.sentences for shard in corpus)
    learner = learner_of(zero_weights(sentences * _ROWS_A_SENTENCE, _MAX_BITS))
    scorer = scorer_of(learner.weights, compile_templates(templates, ATOMS))
    epochs = epochs or min(max(_WORDS_TO_SEE // words, _MIN_EPOCHS), _MAX_EPOCHS)
    random, time = np.random.default_rng(seed), 0
    with progress("tagger", epochs * sentences, quiet) as advance:
        for _ in range(epochs):
            for block in shuffled(corpus, random):
                rows = encode(Vocabulary.of(block.forms), lexicon, cluster_table)
                _hide_rare_forms(rows, counts, random)
                right = _right_classes(block, tags, allowed)
                choose_tags(scorer, learner, len(tags), rows, block.offsets, right, time)
                time += len(block)
                advance(len(block))
    weights, _ = averaged(learner.weights, learner.totals, time)
    return Tagger(tags, templates, weights, lexicon, cluster_table)


def jackknife(
    sentences: Sentences,
    learn: Callable[[Sentences], AnyTagger] = lambda rest: train_tagger(in_memory(rest)),
    folds: Sequence[Ints] = (),
) -> Sentences:
    """Retag each fold by a tagger that learnt from the others, so that tags err as on new text.
    Left out, the folds are five stretches."""
    if len(sentences) < 2:
        return sentences
    places = np.arange(len(sentences))
    folds = folds or np.array_split(places, min(5, len(places)))
    parts = [learn(sentences.take(np.delete(places, f))).tag(sentences.take(f)) for f in folds]
    return Sentences.concat(parts).take(np.argsort(np.concatenate(folds)))


def _inventory(corpus: Corpus, allowed: Allowed | None) -> tuple[str, ...]:
    tags: set[str] = set()
    for block in (shard.load() for shard in corpus):
        if allowed is None:
            tags.update(pc.unique(block.tags).drop_null().to_pylist())
        else:
            bits = int(np.bitwise_or.reduce(allowed(block)))
            tags.update(tag for code, tag in enumerate(TAGS) if code and bits >> code & 1)
    if not 0 < len(tags) <= MAX_TAGS:
        cause = f"the tagger's training text has {len(tags)} different tags"
        raise InputError(cause, "Give it text with universal tags in the fourth column.")
    return tuple(sorted(tags))


def _right_classes(block: Sentences, tags: tuple[str, ...], allowed: Allowed | None) -> Ints:
    if allowed is None:
        classes = pc.index_in(block.tags, pa.array(tags)).cast(pa.int64())
        return np.array(pc.shift_left(1, classes).fill_null(0), np.int64)
    bits, right = allowed(block).astype(np.int64), np.zeros(block.words, np.int64)
    for place, tag in enumerate(tags):
        right |= (bits >> TAGS.index(tag) & 1) << place
    return right


def _lexicon(
    corpus: Corpus, tags: tuple[str, ...], allowed: Allowed | None
) -> tuple[WordTable, WordTable, int]:
    """The tags that each form has had, how often it had one, and the corpus's size in words."""
    keys, counts, words = np.empty(0, np.uint32), np.empty((0, len(tags)), np.int32), 0
    for block in (shard.load() for shard in corpus):
        vocabulary, right = Vocabulary.of(block.forms), _right_classes(block, tags, allowed)
        certain = np.bitwise_count(right) == 1
        forms = hashes(vocabulary.folded)[vocabulary.of_word[certain]]
        merged = np.union1d(keys, forms)
        grown = np.zeros((len(merged), len(tags)), np.int32)
        grown[np.searchsorted(merged, keys)] = counts
        np.add.at(grown, (np.searchsorted(merged, forms), np.bitwise_count(right[certain] - 1)), 1)
        keys, counts, words = merged, grown, words + block.words
    totals = counts.sum(axis=1)
    bits = (counts >= _MIN_SHARE * totals[:, None]) @ (1 << np.arange(len(tags)))
    seen = (bits ^ bits >> 32).astype(np.uint32)
    return WordTable(keys, seen), WordTable(keys, totals), words


def _hide_rare_forms(rows: Ints, counts: WordTable, random: np.random.Generator) -> None:
    """Otherwise every training word is a known one, and unknown words are never practised."""
    odds = _UNSEEN_ODDS / (_UNSEEN_ODDS + counts.look_up(rows[:, FORM]))
    hidden = random.random(len(rows)) < odds
    rows[hidden, SEEN] = 0
    rows[hidden, FORM] = rows[hidden, CASED] = random.integers(2, 4096, hidden.sum())
