"""A trained head: it tags and parses sentences whose vectors it is given."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import torch
from torch import Tensor

from xproj.base.arrays import Floats, Stored
from xproj.base.errors import InputError
from xproj.encoder.batches import Inputs, codes, like_lengths, places_of
from xproj.encoder.decoding import best_tree
from xproj.encoder.devices import device, torch_threads
from xproj.encoder.embedded import Embedded
from xproj.encoder.network import IMPOSSIBLE, NOT_GIVEN, Network
from xproj.encoder.trust import ProjectedPrior
from xproj.evaluation.attachment import main_labels
from xproj.tagger.listed import TagList
from xproj.trees.sentences import ROOT, UNKNOWN, Sentences

_BATCH_WORDS = 2000
# In log-odds: what the projection's choice adds for an encoder that is trusted, and for one not.
_ARC_VOTE, _TAG_VOTE, _SOLE_VOTE = 1.0, 1.5, 8.0


class Prediction(NamedTuple):
    trees: Sentences  # an arc's weight is the probability of its head and label
    tag_probabilities: Floats  # [word, tag]


@dataclass(frozen=True)
class Head:
    tags: tuple[str, ...]
    labels: tuple[str, ...]  # the first is the root's
    network: Network
    listed: TagList = field(default_factory=TagList)

    def predict(
        self,
        text: Embedded,
        prior: ProjectedPrior | None = None,
        *,
        constrained: bool = False,
        threads: int = 1,
    ) -> Prediction:
        """The tags that the text has are read and kept; with `constrained`, so are its arcs."""
        inputs, given = Inputs([text], self.tags), text.sentences
        given = given if constrained else given.without_trees()
        projected, trust = prior or ProjectedPrior(
            Sentences.of_columns(given.ids, given.offsets), 1
        )
        voted_tags = codes(projected.tags, self.tags)
        voted_labels = codes(main_labels(projected), self.labels)
        arc_votes = (_ARC_VOTE * trust + _SOLE_VOTE * (1 - trust)) * projected.weights
        tag_vote = _TAG_VOTE * trust + _SOLE_VOTE * (1 - trust)
        heads, labels = np.zeros(given.words, np.int32), np.zeros(given.words, np.int64)
        sureness = np.zeros(given.words, np.float32)
        tags = np.zeros((given.words, len(self.tags)), np.float32)
        allowed = self.listed.allowed(given.forms, self.tags)
        allowed |= np.asarray(given.tags.is_valid())[:, None]
        with torch_threads(threads), torch.inference_mode():
            for group in like_lengths(given.lengths, _BATCH_WORDS):
                places = places_of(given, group)
                batch, votes = inputs.padded(places), places.of(arc_votes, 0)
                voted_heads = places.of(projected.heads).long()
                ways = [self.network(batch, recurrent) for recurrent in (False, True)]
                of_tags = trust * _mean([way.tags for way in ways])
                of_tags = _with_votes(of_tags, places.of(voted_tags), tag_vote)
                is_open = torch.from_numpy(allowed[places.words]).to(of_tags.device)
                of_tags = torch.where(is_open, of_tags, IMPOSSIBLE)
                of_tags = _with_votes(of_tags, batch.tags, -IMPOSSIBLE).softmax(-1)
                of_heads = _mean([way.heads for way in ways])
                of_heads = torch.where(of_heads > IMPOSSIBLE, trust * of_heads, IMPOSSIBLE)
                of_heads = _with_votes(of_heads, voted_heads, votes).log_softmax(-1)
                chosen = _trees(of_heads, places.of(given.heads), batch.lengths)
                of_labels = trust * _mean([self.network.labels(way, chosen) for way in ways])
                votes = votes * (chosen == voted_heads)
                of_labels = _with_votes(of_labels, places.of(voted_labels), votes)
                of_labels[..., 0] = torch.where(chosen == ROOT, -IMPOSSIBLE, IMPOSSIBLE)
                of_label, label = of_labels.softmax(-1).max(-1)
                of_arc = of_label * of_heads.gather(2, chosen[..., None])[..., 0].exp()
                found = (heads, chosen), (labels, label), (sureness, of_arc), (tags, of_tags)
                for column, values in found:
                    column[places.words[places.real]] = values.cpu().numpy()[places.real]
        own_labels = pc.if_else(given.heads == heads, given.labels, None)
        trees = replace(
            given,
            tags=pc.coalesce(given.tags, pa.array(self.tags).take(tags.argmax(axis=1))),
            heads=heads,
            labels=pc.coalesce(own_labels, pa.array(self.labels).take(labels)),
            weights=sureness,
        )
        return Prediction(trees, tags)

    def to_stored(self) -> Stored:
        state = self.network.state_dict()
        arrays = {name: weights.half().cpu().numpy() for name, weights in state.items()}
        names = {"tags": list(self.tags), "labels": list(self.labels)}
        return Stored({**names, "listed": self.listed.entries}, arrays)

    @classmethod
    def from_stored(cls, stored: Stored) -> "Head":
        tags, labels = tuple(stored.settings["tags"]), tuple(stored.settings["labels"])
        try:
            with torch.device("meta"):  # so that loading draws no random numbers
                network = Network(stored.arrays["vectors.weight"].shape[1], len(tags), len(labels))
            state = {
                name: torch.from_numpy(stored.arrays[name].astype(np.float32))
                for name in network.state_dict()
            }
            network.load_state_dict(state, assign=True)
        except (LookupError, RuntimeError):
            cause = "the model's head is damaged, or from a newer xproj"
            raise InputError(cause, "Upgrade xproj, or train it again.") from None
        listed = TagList(stored.settings.get("listed", {}))
        return cls(tags, labels, network.to(device()).eval(), listed)


def _mean(logits: list[Tensor]) -> Tensor:
    return torch.stack(logits).mean(0)


def _with_votes(logits: Tensor, choices: Tensor, votes: Tensor | float) -> Tensor:
    added = (votes * (choices != NOT_GIVEN)).to(logits.dtype)
    return logits.scatter_add(2, choices.clamp(min=0)[..., None], added[..., None])


def _trees(scores: Tensor, given: Tensor, lengths: Tensor) -> Tensor:
    of_arcs, heads = scores.cpu().numpy(), given.cpu().numpy().astype(np.int64)
    for row, length in enumerate(lengths.tolist()):
        heads[row, :length] = best_tree(of_arcs[row, :length, : length + 1], heads[row, :length])
    return torch.from_numpy(np.where(heads == UNKNOWN, ROOT, heads)).to(scores.device)
