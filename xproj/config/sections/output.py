"""[output]: what a run leaves beside its model."""

from xproj.config.section import Section


class OutputSection(Section):
    """What a run leaves beside its model."""

    parsed: bool = True
    """Parse all the target's side of the corpus with the final model, into `parsed/`."""
    confidence: bool = True
    """Give each word there a confidence."""
