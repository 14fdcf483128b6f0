"""[density]: the rounds of density-driven transfer."""

from pydantic import PositiveInt

from xproj.config.section import Section, Share


class Density(Section):
    """The rounds of `rasooli2015`. The first learns from complete trees alone."""

    spans: tuple[PositiveInt, ...] = (7, 5, 1)
    """One more round for each: it completes the trees with so many attached words in a row."""
    min_coverage: Share = 0.8
    """Trees with this share of their words attached are completed in every round."""
    share: Share = 0.1
    """How many of the best completions a round adds, as a share of the corpus's sentences."""
