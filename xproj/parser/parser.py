"""A trained parser."""

from dataclasses import asdict, dataclass, replace
from functools import cached_property
from math import ceil
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Floats, Ints, Stored
from xproj.base.errors import InputError
from xproj.parser import features, labelling, pseudo_projective
from xproj.parser.beam import new_search
from xproj.parser.decoding import decode
from xproj.parser.encoding import encode, trust_of
from xproj.parser.moves import System
from xproj.parser.settings import ParserSettings
from xproj.perceptron.templates import compile_templates
from xproj.perceptron.threads import map_pieces
from xproj.perceptron.updates import learner_of
from xproj.perceptron.weights import STEP, Scorer, scorer_of
from xproj.perceptron.words import WordTable
from xproj.trees.projectivity import well_formed
from xproj.trees.protocols import Epoch
from xproj.trees.sentences import ROOT, UNKNOWN, Sentences
from xproj.trees.tags import TagSet

_WORTH_A_COPY = 5000  # words
_ROUNDED_SCALE = 4 / STEP


class Parses(NamedTuple):
    """Row `k` is each sentence's `k`th best parse; its score is -inf where there are fewer."""

    heads: Ints
    scores: Floats


class Classifier(NamedTuple):
    # A model names its own templates, so later releases can change the default ones.
    templates: tuple[str, ...]
    weights: Ints
    scale: float  # of the stored weights over those of training

    def rounded(self) -> "Classifier":
        """To a quarter of an update. Most weights then fit in a few bits, and many are zero."""
        weights = self.weights * np.float32(_ROUNDED_SCALE / self.scale)
        return Classifier(self.templates, np.rint(weights).astype(np.int16), _ROUNDED_SCALE)


@dataclass(frozen=True, eq=False)
class Parser:
    settings: ParserSettings
    moves: Classifier
    labeller: Classifier
    labels: tuple[str, ...]  # of arcs between words
    root_label: str
    clusters: WordTable
    tag_set: TagSet | None
    history: list[Epoch]

    @property
    def leaves_gaps(self) -> bool:
        return self.settings.partial

    def describe(self) -> dict[str, Any]:
        return {"parser": asdict(self.settings), "epochs_run": len(self.history)}

    def parse(
        self,
        sentences: Sentences,
        *,
        beam: int | None = None,
        threads: int = 1,
        constrained: bool = False,
    ) -> Sentences:
        """A labelled tree for each tagged sentence. `constrained` keeps the arcs it has."""

        def parse_piece(piece: Sentences) -> Sentences:
            words = encode(piece, self.clusters)
            heads = self._search(piece, words, 1, beam).heads[0]
            kept = heads == piece.heads
            labels = pc.if_else(kept, piece.labels, None)
            parsed = self._label(replace(piece, heads=heads, labels=labels), words)
            if self.settings.non_projective == "pseudo":
                return pseudo_projective.restore(parsed, kept)
            return parsed

        return Sentences.concat(map_pieces(parse_piece, _given(sentences, constrained), threads))

    def k_best(
        self,
        sentences: Sentences,
        k: int,
        *,
        beam: int | None = None,
        threads: int = 1,
        constrained: bool = False,
    ) -> Parses:
        """The last beam, widened to `k` if need be. Two derivations may give the same tree."""
        width = max(k, beam or self.settings.beam)
        pieces = map_pieces(
            lambda piece: self._search(piece, encode(piece, self.clusters), k, width),
            _given(sentences, constrained),
            threads,
        )
        return Parses(*(np.concatenate(column, axis=1) for column in zip(*pieces, strict=True)))

    def revise(self, sentences: Sentences, arc_bonus: float) -> Sentences:
        """Whole trees that keep a given arc unless the model gains more than `arc_bonus` times
        its weight by losing it. The unit is one update of one weight, as for `margin`."""
        words = encode(sentences, self.clusters)
        heads = self._search(sentences, words, 1, None, arc_bonus).heads[0]
        labels = pc.if_else(heads == sentences.heads, sentences.labels, None)
        return self._label(replace(sentences, heads=heads, labels=labels), words)

    def label(self, sentences: Sentences) -> Sentences:
        """Give a label to each word that has a head but no label."""
        labelled = self._label(sentences, encode(sentences, self.clusters))
        return pseudo_projective.restore(labelled, np.ones(sentences.words, np.bool_))

    def label_scores(self, sentences: Sentences) -> Floats:
        """[word, place in `labels`] for each word with a head but no label, in updates."""
        scores = np.zeros((sentences.words, len(self.labels)), np.int32)
        self._label(sentences, encode(sentences, self.clusters), scores)
        return np.multiply(scores, 1 / (self.labeller.scale * STEP), dtype=np.float32)

    def compacted(self) -> "Parser":
        """With rounded weights, if its settings ask for that."""
        if not self.settings.compact:
            return self
        return replace(self, moves=self.moves.rounded(), labeller=self.labeller.rounded())

    def to_stored(self) -> Stored:
        settings = {
            "kind": "perceptron",
            "settings": asdict(self.settings),
            "labels": list(self.labels),
            "root_label": self.root_label,
            "tag_set": self.tag_set,
            "history": [epoch._asdict() for epoch in self.history],
        }
        arrays = self.clusters.to_arrays("cluster")
        for name, part in (("moves", self.moves), ("labeller", self.labeller)):
            settings[name] = {"templates": list(part.templates), "scale": part.scale}
            arrays[name] = part.weights
        return Stored(settings, arrays)

    @classmethod
    def from_stored(cls, stored: Stored) -> "Parser":
        values, arrays = stored
        moves, labeller = (
            Classifier(tuple(values[name]["templates"]), arrays[name], values[name]["scale"])
            for name in ("moves", "labeller")
        )
        return cls(
            ParserSettings(**values["settings"]),
            moves,
            labeller,
            tuple(values["labels"]),
            values["root_label"],
            WordTable.from_arrays("cluster", arrays),
            values["tag_set"],
            [Epoch(**epoch) for epoch in values["history"]],
        )

    @cached_property
    def _move_scorer(self) -> Scorer:
        templates = compile_templates(self.moves.templates, features.ATOMS)
        return scorer_of(self.moves.weights, templates)

    @cached_property
    def _copied_move_scorer(self) -> Scorer:
        """NumPy's own arrays get huge pages, and are read a fifth faster than a mapped file."""
        return scorer_of(np.array(self.moves.weights), self._move_scorer.templates)

    @cached_property
    def _label_scorer(self) -> Scorer:
        templates = compile_templates(self.labeller.templates, labelling.ATOMS)
        return scorer_of(self.labeller.weights, templates)

    def _search(
        self, piece: Sentences, words: Ints, k: int, beam: int | None, arc_bonus: float = 0
    ) -> Parses:
        settings = self.settings if beam is None else replace(self.settings, beam=beam)
        longest = int(piece.lengths.max(initial=0))
        search = new_search(System.of(settings), settings.beam, longest, self.moves.templates)
        heads = np.full((k, piece.words), UNKNOWN, np.int32)
        scores = np.full((k, len(piece)), -np.inf)
        given = piece.heads, trust_of(piece), ceil(arc_bonus * self.moves.scale)
        scorer = self._move_scorer if piece.words < _WORTH_A_COPY else self._copied_move_scorer
        decode(search, scorer, words, piece.offsets, *given, heads, scores)
        return Parses(heads, scores / (self.moves.scale * STEP))

    def _label(
        self, piece: Sentences, words: Ints, scores: Ints = labelling.NO_SCORES
    ) -> Sentences:
        codes = label_codes(piece.labels, self.labels)
        not_learning = learner_of(np.empty(0, np.int16)), len(self.labels)
        batch = words, piece.offsets, piece.heads, codes, np.empty(0, np.int32)
        labelling.choose_labels(self._label_scorer, *not_learning, *batch, 0, scores)
        codes[piece.heads == ROOT] = len(self.labels)
        names = pa.array([*self.labels, self.root_label])
        chosen = names.take(pa.array(codes, mask=piece.heads == UNKNOWN))
        return replace(piece, labels=pc.coalesce(piece.labels, chosen))


def label_codes(labels: pa.StringArray, known: tuple[str, ...]) -> Ints:
    places = pc.index_in(labels, pa.array(known, pa.string()))
    return np.array(places.fill_null(labelling.NO_LABEL), np.int32)


def _given(sentences: Sentences, constrained: bool) -> Sentences:
    if not constrained:
        return sentences.without_trees()
    faulty = np.flatnonzero(~well_formed(sentences.heads, sentences.offsets))
    if len(faulty):
        raise InputError(
            f"the arcs given for sentence {sentences.ids[faulty[0]] + 1} make a cycle, "
            "or point outside it",
            "Mend its HEAD column, or parse without constraints.",
        )
    return sentences
