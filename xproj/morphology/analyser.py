"""The part of a model that gives tagged words their features, and then their lemmas."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools, Stored, run_totals
from xproj.morphology.features import NONE, FeatureTagger, train_features
from xproj.morphology.lemmas import Lemmatiser, train_lemmatiser
from xproj.trees.morphology import Morphology
from xproj.trees.protocols import AnyTagger
from xproj.trees.sentences import Sentences


@dataclass(frozen=True)
class Analyser:
    features: FeatureTagger | None = None
    lemmas: Lemmatiser | None = None

    @property
    def predicts(self) -> list[str]:
        return [name for name in ("lemmas", "features") if getattr(self, name)]

    def analyse(self, tagged: Sentences, given: Morphology) -> Morphology:
        """What is given is kept. So is a blank FEATS beside a lemma, in a sentence that has
        features: that word was analysed, and has none."""
        lemmas, features = given
        if self.features and tagged.words:
            has_none = _in_annotated_sentence(tagged, features) & np.asarray(lemmas.is_valid())
            predicted = pc.if_else(has_none, None, self.features.features(tagged))
            features = pc.coalesce(features, predicted)
        if self.lemmas and lemmas.null_count:
            lemmas = pc.coalesce(lemmas, self.lemmas.lemmatise(tagged, features))
        return Morphology(lemmas, features)

    def to_stored(self) -> Stored:
        parts = {name: getattr(self, name).to_stored() for name in self.predicts}
        arrays = {f"{n}.{k}": v for n, part in parts.items() for k, v in part.arrays.items()}
        return Stored({name: part.settings for name, part in parts.items()}, arrays)

    @classmethod
    def from_stored(cls, stored: Stored) -> "Analyser":
        def part(name: str) -> Stored:
            arrays = {key.removeprefix(f"{name}."): array for key, array in stored.arrays.items()}
            return Stored(stored.settings[name], arrays)

        return cls(
            FeatureTagger.from_stored(part("features")) if "features" in stored.settings else None,
            Lemmatiser.from_stored(part("lemmas")) if "lemmas" in stored.settings else None,
        )


def train_analyser(tagged: Sentences, gold: Morphology, tagger: AnyTagger | None) -> Analyser:
    """Of whichever the text has. A sentence with no features at all is taken as unannotated.

    `tagger` fills in any missing tags.
    """
    if tagger and tagged.tags.null_count:
        tagged = replace(tagged, tags=pc.coalesce(tagged.tags, tagger.tag(tagged).tags))
    annotated = _in_annotated_sentence(tagged, gold.features)
    features = lemmas = None
    if annotated.any():
        features = train_features(
            tagged, pc.if_else(annotated, gold.features.fill_null(NONE), None)
        )
    if gold.lemmas.null_count < tagged.words:
        lemmas = train_lemmatiser(tagged, gold.features, gold.lemmas)
    return Analyser(features, lemmas)


def _in_annotated_sentence(sentences: Sentences, features: pa.StringArray) -> Bools:
    counts = run_totals(np.asarray(features.is_valid()), sentences.offsets)
    return np.repeat(counts > 0, sentences.lengths)
