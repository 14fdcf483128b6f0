"""A parser in training: its weights, and what it has seen so far."""

from collections import Counter
from collections.abc import Callable, Mapping

import numpy as np
import pyarrow.compute as pc

from xproj.base.arrays import Array, Ints, Stored
from xproj.parser import features
from xproj.parser.beam import new_search
from xproj.parser.examples import examples_of
from xproj.parser.label_trainer import LabelTrainer
from xproj.parser.labelling import label_templates
from xproj.parser.learning import Examples, Strategy, learn
from xproj.parser.moves import System
from xproj.parser.parser import Classifier, Parser
from xproj.parser.settings import ParserSettings
from xproj.parser.templates import move_templates
from xproj.perceptron.team import Team
from xproj.perceptron.templates import compile_templates
from xproj.perceptron.threads import spans, usable_threads
from xproj.perceptron.turns import Turns
from xproj.perceptron.updates import Learner
from xproj.perceptron.weights import LIMIT, averaged, scorer_of, zero_weights
from xproj.perceptron.words import WordTable
from xproj.trees.protocols import Epoch
from xproj.trees.sentences import Sentences
from xproj.trees.tags import tag_set_of

# Table sizes. More rows mean fewer collisions, but a larger and slower model.
_MOVE_ROWS_A_SENTENCE, _MAX_MOVE_BITS = 200, 21
_LABEL_ROWS_A_SENTENCE, _MAX_LABEL_BITS = 30, 19
_WORDS_A_CALL = 40_000  # Ctrl-C and the progress bar wait for the kernel to return


class Trainer:
    def __init__(
        self,
        settings: ParserSettings,
        sentences: int,
        clusters: Mapping[str, str] | None,
        start_from: Parser | None,
    ) -> None:
        self.settings = settings
        self.clusters = WordTable.of_clusters(clusters)
        self.time = 0  # in sentences
        self.tags: set[str] = set()
        self.history: list[Epoch] = []
        moves = zero_weights(sentences * _MOVE_ROWS_A_SENTENCE, _MAX_MOVE_BITS - settings.compact)
        labeller = zero_weights(
            sentences * _LABEL_ROWS_A_SENTENCE, _MAX_LABEL_BITS - settings.compact
        )
        if start_from is not None:
            moves, labeller = _unscaled(start_from.moves), _unscaled(start_from.labeller)
            self.clusters = self.clusters if clusters else start_from.clusters
        has_clusters = len(self.clusters.keys) > 0
        self.moves = Team(moves, settings.threads)
        self.move_templates = move_templates(settings, has_clusters)
        self._move_hashing = compile_templates(self.move_templates, features.ATOMS)
        templates = label_templates(settings.lexical, has_clusters)
        self.labeller = LabelTrainer(labeller, templates, in_background=usable_threads(2) > 1)
        if start_from is not None:
            self.labeller.labels = start_from.labels
            self.labeller.root_labels[start_from.root_label] = 0

    def learn(
        self, block: Sentences, random: np.random.Generator, advance: Callable[[int], None]
    ) -> int:
        """Learn from a block, telling `advance` of the sentences done; give the updates made."""
        self.tags.update(pc.unique(block.tags).drop_null().to_pylist())
        codes = self.labeller.codes_of(block)
        examples = examples_of(block, self.settings, self.clusters, random)
        updates = 0
        for first, end in spans(block.offsets, 1 + block.words // _WORDS_A_CALL):
            part = examples._replace(offsets=block.offsets[first : end + 1])
            updates += self._learn_moves(part)
            self.labeller.learn(part, codes, self.time)
            self.time += end - first
            advance(end - first)
        return updates

    def parser(self) -> Parser:
        """The parser with the weights averaged over the training so far."""
        moves, labeller = (
            Classifier(templates, *averaged(learner.weights, learner.totals, self.time))
            for learner, templates in (
                (self.moves.first, self.move_templates),
                (self.labeller.finished(), self.labeller.templates),
            )
        )
        labels = self.labeller.labels or ("dep",), self.labeller.root_label
        tag_set, history = tag_set_of(self.tags), list(self.history)
        parser = Parser(self.settings, moves, labeller, *labels, self.clusters, tag_set, history)
        return parser.compacted()

    def checkpoint(self) -> Stored:
        values = {
            "time": self.time,
            "labels": list(self.labeller.labels),
            "root_labels": dict(self.labeller.root_labels),
            "tags": sorted(self.tags),
            "history": [epoch._asdict() for epoch in self.history],
        }
        return Stored(values, {name: array.copy() for name, array in self._arrays().items()})

    def restore(self, checkpoint: Stored) -> None:
        values, arrays = checkpoint
        self.time, self.tags = values["time"], set(values["tags"])
        self.labeller.labels = tuple(values["labels"])
        self.labeller.root_labels = Counter(values["root_labels"])
        self.history = [Epoch(**epoch) for epoch in values["history"]]
        for name, array in self._arrays().items():
            array[:] = arrays[name]
        self.moves.copy_first()

    def _arrays(self) -> dict[str, Array]:
        arrays: dict[str, Array] = {}
        for name, learner in (("moves", self.moves.first), ("labeller", self.labeller.finished())):
            arrays |= {name: learner.weights, f"{name}_totals": learner.totals}
        return arrays

    def _learn_moves(self, part: Examples) -> int:
        system, strategy = System.of(self.settings), Strategy.of(self.settings)
        lengths, count = np.diff(part.offsets), len(self.move_templates)
        longest = int(lengths.max(initial=0))

        def work(learner: Learner, turns: Turns) -> None:
            search = new_search(system, self.settings.beam, longest, self.move_templates)
            scorer = scorer_of(learner.weights, self._move_hashing)
            learn(search, scorer, learner, turns, strategy, part)

        # Each step is rewarded and punished once at most; the root may add a step.
        rewards = 2 * (system.moves_a_word * longest + 1)
        return self.moves.learn(work, len(lengths), self.time, rewards, count)


def _unscaled(classifier: Classifier) -> Ints:
    weights = np.rint(classifier.weights / np.float32(classifier.scale))
    return np.asarray(weights.clip(-LIMIT, LIMIT), np.int16)
