"""A run's estimated accuracy, if it is of the kind that the estimate was calibrated on."""

from typing import Any

import numpy as np

from xproj.pipeline.outcome import Outcome
from xproj.report.estimate import estimated_las


def estimate(outcome: Outcome) -> dict[str, Any]:
    """That kind has projected tags, the weighted vote, and revision."""
    projected, agreement = outcome.projected, outcome.facts.get("revisers_agree")
    if projected is None or agreement is None or not projected.parallel.has_projected_tags:
        return {}
    # Only the weighted vote gives sentences a score.
    if any(np.isnan(rows["score"]).any() for rows in projected.treebank.only("score").spread(1)):
        return {}
    return {"estimated_las": list(estimated_las(agreement))}
