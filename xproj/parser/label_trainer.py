"""The labeller in training. With threads to spare, it learns while the parser goes on."""

from collections import Counter
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial

import numpy as np

from xproj.base.arrays import Bools, Ints
from xproj.base.errors import InputError
from xproj.parser.labelling import ATOMS, NO_LABEL, NO_SCORES, choose_labels
from xproj.parser.learning import Examples
from xproj.parser.parser import label_codes
from xproj.perceptron.templates import compile_templates
from xproj.perceptron.updates import Learner, learner_of
from xproj.perceptron.weights import MAX_CLASSES, scorer_of
from xproj.trees.sentences import ROOT, UNKNOWN, Sentences


class LabelTrainer:
    def __init__(self, weights: Ints, templates: tuple[str, ...], in_background: bool) -> None:
        self.templates = templates
        self.labels: tuple[str, ...] = ()
        self.root_labels: Counter[str] = Counter()
        self._learner = learner_of(weights)
        self._scorer = scorer_of(weights, compile_templates(templates, ATOMS))
        self._background = ThreadPoolExecutor(1) if in_background else None
        self._running: Future[None] | None = None

    @property
    def root_label(self) -> str:
        return max(sorted(self.root_labels), key=self.root_labels.__getitem__, default="root")

    def finished(self) -> Learner:
        """The weights, once all that was given to `learn` is in them."""
        if self._running is not None:
            self._running.result()
        return self._learner

    def codes_of(self, block: Sentences) -> Ints:
        """Each word's label as its place in `labels`, which grows by the new ones."""
        encoded = block.labels.dictionary_encode(null_encoding="encode")
        names, of_word = encoded.dictionary.to_pylist(), encoded.indices.to_numpy()

        def counted(words: Bools) -> dict[str, int]:
            counts = zip(names, np.bincount(of_word[words]).tolist(), strict=False)
            return {name: count for name, count in counts if count and name is not None}

        self.root_labels.update(counted(block.heads == ROOT))
        # A root's label on any other arc is a slip in the treebank, and invalid in the output.
        new = set(counted(block.heads > ROOT)) - set(self.labels) - {"root", "ROOT"}
        self.labels += tuple(sorted(new))
        if len(self.labels) > MAX_CLASSES:
            raise InputError(
                f"the treebank has more than {MAX_CLASSES} different labels",
                "Check that its DEPREL column holds dependency labels.",
            )
        codes: Ints = label_codes(encoded.dictionary, self.labels)[of_word]
        codes[block.heads == UNKNOWN] = NO_LABEL
        return codes

    def learn(self, part: Examples, codes: Ints, time: int) -> None:
        # The labeller will meet whole trees, so it learns on trees as the parser completed them.
        span = slice(part.offsets[0], part.offsets[-1])
        np.copyto(part.reached[span], part.gold[span], where=part.gold[span] != UNKNOWN)
        batch = part.words, part.offsets, part.reached, codes, part.trust, time, NO_SCORES
        work = partial(choose_labels, self._scorer, self.finished(), len(self.labels), *batch)
        if self._background is None:
            work()
        else:
            self._running = self._background.submit(work)
