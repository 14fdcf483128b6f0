"""A parser in training: its weights, and what it has seen so far."""

from collections import Counter
from collections.abc import Callable, Mapping

import numpy as np
import pyarrow.compute as pc

from xproj.arrays import Array, Bools, Ints, Stored
from xproj.errors import InputError
from xproj.parser import features, labelling
from xproj.parser.beam import new_search
from xproj.parser.examples import examples_of
from xproj.parser.learning import Examples, Strategy, learn
from xproj.parser.moves import System
from xproj.parser.parser import Classifier, Epoch, Parser, label_codes
from xproj.parser.settings import ParserSettings
from xproj.parser.templates import move_templates
from xproj.perceptron.team import Team
from xproj.perceptron.templates import compile_templates
from xproj.perceptron.threads import spans
from xproj.perceptron.turns import Turns
from xproj.perceptron.updates import Learner
from xproj.perceptron.weights import MAX_CLASSES, averaged, scorer_of, zero_weights
from xproj.perceptron.words import WordTable
from xproj.trees.sentences import ROOT, UNKNOWN, Sentences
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
        self.labels: tuple[str, ...] = ()
        self.root_labels: Counter[str] = Counter()
        self.tags: set[str] = set()
        self.history: list[Epoch] = []
        moves = zero_weights(sentences * _MOVE_ROWS_A_SENTENCE, _MAX_MOVE_BITS)
        labeller = zero_weights(sentences * _LABEL_ROWS_A_SENTENCE, _MAX_LABEL_BITS)
        if start_from is not None:
            moves, labeller = _unscaled(start_from.moves), _unscaled(start_from.labeller)
            self.labels = start_from.labels
            self.root_labels[start_from.root_label] = 0
            self.clusters = self.clusters if clusters else start_from.clusters
        self.moves, self.labeller = Team(moves, settings.threads), Team(labeller, settings.threads)
        has_clusters = len(self.clusters.keys) > 0
        self.move_templates = move_templates(settings, has_clusters)
        self.label_templates = labelling.label_templates(settings.lexical, has_clusters)
        self._move_hashing = compile_templates(self.move_templates, features.ATOMS)
        self._label_hashing = compile_templates(self.label_templates, labelling.ATOMS)

    def learn(
        self, block: Sentences, random: np.random.Generator, advance: Callable[[int], None]
    ) -> int:
        """Learn from a block, telling `advance` of the sentences done; give the updates made."""
        self.tags.update(pc.unique(block.tags).drop_null().to_pylist())
        examples = examples_of(block, self.settings, self.clusters, random)
        codes = self._label_codes(block)
        updates = 0
        for first, end in spans(block.offsets, 1 + block.words // _WORDS_A_CALL):
            part = examples._replace(offsets=block.offsets[first : end + 1])
            updates += self._learn_moves(part)
            self._learn_labels(part, codes)
            self.time += end - first
            advance(end - first)
        return updates

    def parser(self) -> Parser:
        """The parser with the weights averaged over the training so far."""
        moves, labeller = (
            Classifier(templates, *averaged(team.weights, team.totals, self.time))
            for team, templates in (
                (self.moves, self.move_templates),
                (self.labeller, self.label_templates),
            )
        )
        root_label = max(sorted(self.root_labels), key=self.root_labels.__getitem__, default="root")
        labels, tag_set = self.labels or ("dep",), tag_set_of(self.tags)
        history = list(self.history)
        return Parser(
            self.settings, moves, labeller, labels, root_label, self.clusters, tag_set, history
        )

    def checkpoint(self) -> Stored:
        values = {
            "time": self.time,
            "labels": list(self.labels),
            "root_labels": dict(self.root_labels),
            "tags": sorted(self.tags),
            "history": [epoch._asdict() for epoch in self.history],
        }
        arrays: dict[str, Array] = {}
        for name, team in (("moves", self.moves), ("labeller", self.labeller)):
            arrays |= {name: team.weights.copy(), f"{name}_totals": team.totals.copy()}
        return Stored(values, arrays)

    def restore(self, checkpoint: Stored) -> None:
        values, arrays = checkpoint
        self.time, self.labels = values["time"], tuple(values["labels"])
        self.root_labels, self.tags = Counter(values["root_labels"]), set(values["tags"])
        self.history = [Epoch(**epoch) for epoch in values["history"]]
        for name, team in (("moves", self.moves), ("labeller", self.labeller)):
            team.restore(arrays[name], arrays[f"{name}_totals"])

    def _learn_moves(self, part: Examples) -> int:
        system, strategy = System.of(self.settings), Strategy.of(self.settings)
        lengths, count = np.diff(part.offsets), len(self.move_templates)
        longest = int(lengths.max(initial=0))

        def work(learner: Learner, turns: Turns) -> None:
            search = new_search(system, self.settings.beam, longest, count)
            scorer = scorer_of(learner.weights, self._move_hashing)
            learn(search, scorer, learner, turns, strategy, part)

        # Each step is rewarded and punished once at most; the root may add a step.
        rewards = 2 * (system.moves_a_word * longest + 1)
        return self.moves.learn(work, len(lengths), self.time, rewards, count)

    def _learn_labels(self, part: Examples, codes: Ints) -> None:
        # The labeller will meet whole trees, so it learns on trees as the parser completed them.
        span = slice(part.offsets[0], part.offsets[-1])
        np.copyto(part.reached[span], part.gold[span], where=part.gold[span] != UNKNOWN)
        codes[span][part.gold[span] == UNKNOWN] = labelling.NO_LABEL

        def work(learner: Learner, turns: Turns) -> None:
            scorer = scorer_of(learner.weights, self._label_hashing)
            batch = part.words, part.offsets, part.reached, codes, part.trust
            labelling.choose_labels(scorer, learner, turns, len(self.labels), *batch)

        lengths = np.diff(part.offsets)
        rewards = 2 * int(lengths.max(initial=0))
        self.labeller.learn(work, len(lengths), self.time, rewards, len(self.label_templates))

    def _label_codes(self, block: Sentences) -> Ints:
        """Each word's label as its place in `self.labels`, which grows by the new ones."""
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
        return label_codes(encoded.dictionary, self.labels).take(of_word)


def _unscaled(classifier: Classifier) -> Ints:
    weights: Ints = np.rint(classifier.weights / np.float32(classifier.scale)).astype(np.int16)
    return weights
