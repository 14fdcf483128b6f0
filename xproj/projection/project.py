"""Project, vote and filter a batch of sentences: all that the Spark stage calls."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from xproj.base.arrays import Bools, Floats, Ints
from xproj.base.kernels import kernel
from xproj.projection.arcs import project_arcs
from xproj.projection.filters import coverage, drop_reasons
from xproj.projection.reasons import Dropped, Headless, names
from xproj.projection.settings import FilterSettings, ProjectionSettings
from xproj.projection.sources import Source
from xproj.projection.vote import vote
from xproj.trees.sentences import UNKNOWN, Sentences

_COMMA = ord(",")


class Projected(NamedTuple):
    """Every sentence of a batch, kept or not."""

    sentences: Sentences  # the target's words with the projected heads and labels
    sources: Sequence[str]
    agreed: Bools  # [source, word]: whether the source proposed the word's arc
    headless: Ints  # a `Headless` code for each word
    dropped: Ints  # a `Dropped` code for each sentence
    faults: Ints  # [source, sentence]: a `Dropped` code where the source could not be used
    scores: Floats | None = None  # for each sentence, if the arcs were weighed

    @property
    def votes(self) -> Ints:
        return np.asarray(self.agreed.sum(axis=0, dtype=np.int32))

    @property
    def kept(self) -> Sentences:
        return self.sentences.take(self.dropped == Dropped.KEPT)

    def to_arrow(self) -> pa.RecordBatch:
        """The sentences' columns, then `votes`, `sources`, `headless`, `coverage`, `dropped`."""
        per_word = self.sentences.list_column
        rows = self.sentences.to_arrow()
        for name, column in (
            ("votes", per_word(self.votes)),
            ("sources", per_word(_joined_names(self.sources, self.agreed))),
            ("headless", per_word(names(Headless, self.headless))),
            ("coverage", pa.array(coverage(self.sentences))),
            ("dropped", names(Dropped, self.dropped)),
        ):
            rows = rows.append_column(name, column)
        return rows if self.scores is None else rows.append_column("score", pa.array(self.scores))


def project(
    target: Sentences,
    sources: Mapping[str, Source],
    settings: ProjectionSettings,
    filters: FilterSettings,
) -> Projected:
    """A sentence's result does not depend on the rest of its batch."""
    arcs = [project_arcs(target, source, settings) for source in sources.values()]
    headless = np.max([source.headless for source in arcs], axis=0)
    if len(arcs) == 1 and settings.min_votes == 1:
        # No vote, so no arc is skipped: the filter drops a non-projective sentence whole.
        sentences = arcs[0].sentences
        agreed = (sentences.heads != UNKNOWN)[np.newaxis]
    else:
        sentences, agreed, most_votes = vote(
            [source.sentences for source in arcs],
            on_labels=settings.vote_on == "head-and-label",
            min_votes=settings.min_votes,
        )
        headless[most_votes > 0] = Headless.TOO_FEW_VOTES
        headless[most_votes >= settings.min_votes] = Headless.BREAKS_PROJECTIVITY
        headless[sentences.heads != UNKNOWN] = Headless.ATTACHED
    faults = np.stack([source.faults for source in arcs])
    dropped = drop_reasons(sentences, filters, faults)
    return Projected(sentences, list(sources), agreed, headless, dropped, faults)


def _joined_names(sources: Sequence[str], agreed: Bools) -> pa.StringArray:
    """For each word, the agreeing sources' names with commas between; empty if there are none."""
    encoded = [name.encode() for name in sources]
    letters = np.array(list(b"".join(encoded)), np.uint8)
    bounds = np.cumsum([0, *map(len, encoded)])
    offsets, text = _join(letters, bounds, np.ascontiguousarray(agreed))
    return pa.StringArray.from_buffers(len(offsets) - 1, pa.py_buffer(offsets), pa.py_buffer(text))


@kernel
def _join(letters: Ints, bounds: Ints, agreed: Bools) -> tuple[Ints, Ints]:
    sources, words = agreed.shape
    offsets = np.zeros(words + 1, np.int32)
    text = np.empty(words * (len(letters) + sources), np.uint8)
    end = 0
    for word in range(words):
        for source in range(sources):
            if agreed[source, word]:
                if end > offsets[word]:
                    text[end] = _COMMA
                    end += 1
                for letter in range(bounds[source], bounds[source + 1]):
                    text[end] = letters[letter]
                    end += 1
        offsets[word + 1] = end
    return offsets, text[:end]
