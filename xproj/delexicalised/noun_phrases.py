"""Which words of a treebank each WALS feature speaks of, in UD's scheme or the UDT's."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools, Ints
from xproj.delexicalised import typology
from xproj.trees.editing import head_places, original_order
from xproj.trees.sentences import ROOT, Sentences

# How far from the noun each kind of dependant stands, on either side (Greenberg's universal 20).
_LAYERS = (
    ("flat", "fixed", "goeswith", "mwe"),
    ("compound", "compmod"),
    ("amod",),
    ("nummod", "num"),
    ("det",),
    ("nmod", "poss", "adpmod"),
    ("acl", "rcmod", "partmod", "infmod"),
    ("case", "adpobj"),
)


class NounPhrases:
    """A treebank with the FEATS column of its words, which alone tells determiners apart."""

    def __init__(self, sentences: Sentences, morphology: pa.StringArray) -> None:
        self.sentences, self._morphology = sentences, morphology
        self._head = head_places(sentences)
        self._labels = pc.replace_substring_regex(sentences.labels, ":.*", "")

    def words_of(self, feature: str) -> Bools:
        """The words whose subtrees a rule about this feature moves or removes."""
        nominal = self._tagged("NOUN", "PROPN", "PRON", "NUM")
        attached = self.sentences.heads > ROOT
        on_noun = attached & self._tagged("NOUN", "PROPN")[self._head]
        match feature:
            case typology.DEFINITE | typology.INDEFINITE:
                value = "Def" if feature == typology.DEFINITE else "Ind"
                article = self._marked(f"Definite={value}") & ~self._marked("PronType=Dem")
                return attached & self._tagged("DET") & article
            case typology.ADPOSITION:
                marker = self._tagged("ADP") & self._labelled("case") & nominal[self._head]
                return attached & (marker | self._labelled("adpobj"))
            case typology.GENITIVE:
                genitive = self._labelled("nmod", "compound", "poss", "compmod", "adpmod")
                return on_noun & genitive & self._tagged("NOUN", "PROPN", "ADP")
            case typology.ADJECTIVE:
                return on_noun & self._tagged("ADJ") & self._labelled("amod")
            case typology.DEMONSTRATIVE:
                return on_noun & self._labelled("det") & self._marked("PronType=Dem")
            case _:
                return on_noun & self._tagged("NUM") & self._labelled("nummod", "num")

    def before_noun(self) -> Bools:
        """For each word of `words_of`, whether the modifier or adposition precedes its noun."""
        # In the UDT the adposition is the head, and the word that moves is its noun.
        return (original_order(self.sentences) < self.sentences.heads) ^ self._labelled("adpobj")

    def layers(self) -> Ints:
        """Each word's place in `_LAYERS`; what is no part of a noun phrase lies outside all."""
        layers = np.full(self.sentences.words, len(_LAYERS))
        for layer, labels in enumerate(_LAYERS):
            layers[self._labelled(*labels)] = layer
        return layers

    def _tagged(self, *tags: str) -> Bools:
        return np.asarray(pc.is_in(self.sentences.tags, pa.array(tags)))

    def _labelled(self, *labels: str) -> Bools:
        return np.asarray(pc.is_in(self._labels, pa.array(labels)))

    def _marked(self, feature: str) -> Bools:
        return np.asarray(pc.match_substring(self._morphology, feature).fill_null(False))
