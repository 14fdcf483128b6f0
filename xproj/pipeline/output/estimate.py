"""The signs of a run from which its accuracy is estimated."""

from typing import Any

import numpy as np

from xproj.pipeline.inputs.corpus_samples import sample_of
from xproj.pipeline.outcome import Outcome
from xproj.report.estimate import estimated_las

_WORDS_FOR_VOCABULARY, _ROWS_FOR_SUPPORT = 40_000, 20_000


def estimate(outcome: Outcome) -> dict[str, Any]:
    """Only for what it was calibrated on: the weighted vote, revised, with projected tags."""
    projected, facts = outcome.projected, outcome.facts
    if (
        projected is None
        or not projected.parallel.has_projected_tags
        or "revisers_agree" not in facts
    ):
        return {}
    batches = projected.treebank.only("score").spread(_ROWS_FOR_SUPPORT)
    support = np.concatenate([rows["score"].to_numpy() for rows in batches])
    if np.isnan(support).any():
        return {}
    text = sample_of(projected.parallel.target, _WORDS_FOR_VOCABULARY)
    uses = np.bincount(text.forms.dictionary_encode().indices)
    sources = facts["source_weights"].values()
    signs = {
        "support": support.mean(),
        "revisers_agree": facts["revisers_agree"],
        "seen_once": (uses == 1).sum() / text.words,
        **{
            name: np.average([s[name] for s in sources], weights=[s["weight"] for s in sources])
            for name in ("order", "links")
        },
    }
    signs = {name: round(float(value), 4) for name, value in signs.items()}
    return {"estimated_las": list(estimated_las(signs)), "estimate_signs": signs}
