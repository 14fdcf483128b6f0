"""[consensus]: the settings of the default recipe."""

from pydantic import NonNegativeInt, PositiveFloat

from xproj.config.section import Section


class Consensus(Section):
    """What the default recipe adds to projection."""

    weigh_links: bool | None = None
    """Weigh arcs by their links' probabilities; false counts votes over one-to-one links. Default:
    true, unless the target has its own tags or you set a key of `[projection]`."""
    weigh_sources: bool = True
    """Give more weight to the sources that are closer to the target, in tags and in arcs."""
    translated_words: NonNegativeInt = 300_000
    """Treebank translation: also learn from this many words of the source treebanks, glossed word
    by word."""
    reorder: bool = True
    """Give those treebanks the word order of the projected trees."""
    relatives: bool = True
    """Also train on the respelt gold trees of a close relative among the candidates."""
    clitics: bool = True
    """With projected tags, also learn from sentences in which endings that the sources have as
    words are split off, in case your text splits them."""
    features: bool = True
    """If no gold text has morphological features, project those on which the sources agree."""
    revise: bool = True
    """Self-training: two quick parsers complete and correct the projected trees."""
    pull: PositiveFloat = 80
    """The margin, in perceptron updates, by which such a parser may overrule a projected arc."""
