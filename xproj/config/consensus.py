"""[consensus]: the settings of the default recipe."""

from pydantic import NonNegativeInt, PositiveFloat

from xproj.config.section import Section


class Consensus(Section):
    """What the default recipe adds to projection."""

    weigh_links: bool | None = None
    """Project by the links' probabilities, and not by counting votes over one-to-one links.
    Left out, it is true if the target's tags are projected too, and you set no key of
    `[projection]`, which is the counted vote's section."""
    weigh_sources: bool = True
    """Give more say to the sources that are closer to the target, in tags and in arcs."""
    translated_words: NonNegativeInt = 300_000
    """Also learn from so many words of the source treebanks, translated word by word. The
    closer sources have more of them."""
    reorder: bool = True
    """Give those treebanks the word order of the projected trees."""
    relatives: bool = True
    """Let the gold trees of a close relative among the candidates teach the tagger and the parser
    directly, respelt."""
    clitics: bool = True
    """With projected tags, also learn from sentences in which endings that the sources have as
    words are split off, in case your text splits them."""
    features: bool = True
    """If no gold text has morphological features, project those on which the sources agree."""
    revise: bool = True
    """Let two first parsers complete and correct the projected trees."""
    pull: PositiveFloat = 80
    """The score that such a parser must gain, in updates of one weight, to drop a projected arc."""
