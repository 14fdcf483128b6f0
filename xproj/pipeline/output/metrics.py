"""What goes into metrics.json: scores, counts, and how the results were made."""

from functools import cache
from importlib.metadata import distributions
from itertools import islice
from typing import Any

import numpy as np

from xproj.config.root import Config
from xproj.config.usage import training_inputs
from xproj.encoder.parser import EncoderParser
from xproj.formats.tables.contract import FORMAT_VERSION
from xproj.model.model import Model
from xproj.pipeline.encoder.vectors import encoded
from xproj.pipeline.output.folder import RunFolder
from xproj.pipeline.output.parsed import ParsedText
from xproj.pipeline.output.scores import scores, scores_by
from xproj.pipeline.store import Store
from xproj.pipeline.target.outcome import OnEncoder, Outcome
from xproj.pipeline.target.projection import ProjectedTreebank
from xproj.report.agreement import unseen_agreement
from xproj.report.estimate import EstimateSigns, estimated_las
from xproj.report.run_tables import StoredSource, source_tables
from xproj.trees.sentences import Sentences
from xproj.version import __version__

_LIBRARIES = ("numba", "numpy", "pyarrow", "pyspark")


def metrics_of(
    store: Store,
    config: Config,
    outcome: Outcome,
    model: Model,
    gold: dict[str, Sentences],
    folder: RunFolder,
    parsed: ParsedText | None,
) -> dict[str, Any]:
    store.fingerprints.of(training_inputs(config))  # so that the record names them all
    return {
        **scores(model, gold, store.threads),
        **_estimate(outcome, model),
        **outcome.counts,
        **outcome.facts,
        **({"parsed": parsed.counts} if parsed else {}),
        **(_encoder_scores(store, outcome.on_encoder, gold) if outcome.on_encoder else {}),
        **(_diagnosis(outcome, outcome.projected, folder) if outcome.projected else {}),
        "shifts": [notice.text for notice in store.notices if notice.kind == "shift"],
        "epochs": [epoch._asdict() for epoch in outcome.parser.history],
        **record(store, config),
    }


def record(store: Store, config: Config) -> dict[str, Any]:
    return {
        "warnings": store.warnings,
        "stages": [
            {"name": name, "seconds": stage.seconds, "reused": stage.reused, "folder": stage.folder}
            for name, stage in store.stages
        ],
        "config": config.model_dump(mode="json"),
        "inputs": store.fingerprints.files,
        "versions": _versions(),
        "format_version": FORMAT_VERSION,
    }


@cache
def _versions() -> dict[str, str]:
    found = {
        name: each.version for name in _LIBRARIES for each in islice(distributions(name=name), 1)
    }
    return {"xproj": __version__, **found}


def _estimate(outcome: Outcome, model: Model) -> dict[str, Any]:
    """It was calibrated on runs with projected tags, the weighted vote, and revision."""
    projected, agreement = outcome.projected, outcome.facts.get("revisers_agree")
    if projected is None or agreement is None or not projected.parallel.has_projected_tags:
        return {}
    # Only the weighted vote gives sentences a score.
    if any(np.isnan(rows["score"]).any() for rows in projected.treebank.only("score").spread(1)):
        return {}
    signs = EstimateSigns.of({**outcome.counts, **outcome.facts}, model.speller)
    estimate = {"estimated_las": list(found)} if (found := estimated_las(signs)) else {}
    return estimate | {"estimate_signs": signs._asdict()}


def _encoder_scores(store: Store, made: OnEncoder, gold: dict[str, Sentences]) -> dict[str, Any]:
    """`alone` has the scores of the head before it met the target's text; `model`, of the best."""
    vectors = {
        name: encoded(store, made.encoder, name, trees).vectors() for name, trees in gold.items()
    }

    def scored(parser: EncoderParser) -> dict[str, float]:
        def parse(name: str, words: Sentences) -> Sentences:
            return parser.parse_vectors(words, vectors[name], threads=store.threads)

        return scores_by(gold, lambda name, words: parse(name, words.without_tags()), parse)

    best = scored(made.best) if made.best else {}
    return {"encoder": made.facts | {"alone": scored(made.alone), "model": best}}


def _diagnosis(outcome: Outcome, projected: ProjectedTreebank, folder: RunFolder) -> dict[str, Any]:
    """What only the report and `xproj inspect` need."""
    parallel = projected.parallel
    sources = {
        code: StoredSource(table, *parallel.links[code]) for code, table in parallel.sources.items()
    }
    facts = {"source_tables": source_tables(folder.out, folder.root, sources)}
    if agreement := unseen_agreement(outcome.parser, parallel.target, sources, projected.treebank):
        facts["unseen_agreement"] = agreement._asdict()
    return facts
