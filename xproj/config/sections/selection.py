"""[selection]: which sentences are trained on."""

from pydantic import PositiveInt

from xproj.config.section import Section


class Selection(Section):
    """Which sentences are trained on. Under a budget the best covered go first."""

    sentences: PositiveInt | None = None
    """Keep at most so many projected sentences."""
    arcs: PositiveInt | None = None
    """Keep at most so many projected arcs."""
    add_sample: bool = False
    """Also train on the gold target sentences of [sample]. The default recipe always does."""
