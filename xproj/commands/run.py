"""A whole run: check, learn by the recipe's method, score, and publish the results."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from xproj.base.errors import InputError
from xproj.config.root import Config
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.treebank import DROPPED, REVISED, TREEBANK
from xproj.formats.storage.files import Location, join
from xproj.formats.storage.folders import write_json
from xproj.formats.tables.contract import Contract
from xproj.formats.tables.table import Table
from xproj.pipeline.engine.stages import Reached, kind_of
from xproj.pipeline.inputs.gold import check_gold_tags, gold_sets
from xproj.pipeline.methods import method_named
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.output.encoder import encoder_metrics
from xproj.pipeline.output.estimate import estimate
from xproj.pipeline.output.folder import ENCODER_MODEL, METRICS, MODEL, publishing
from xproj.pipeline.output.metrics import record, sentence_counts
from xproj.pipeline.output.model import final_model
from xproj.pipeline.output.report import diagnosis, write_report
from xproj.pipeline.output.scores import scores
from xproj.pipeline.run import CORPUS_STAGES
from xproj.pipeline.start import open_run

_STOPS = (*CORPUS_STAGES, "project", "train")


def run_config(
    config: Config, out: Location, cache: Location | None = None, master: str | None = None
) -> dict[str, Any]:
    """Leave the treebank, model, report and metrics in `out`, and return the metrics."""
    learn, gold = method_named(config.method), gold_sets(config)
    with open_run(config, out, cache, master) as run:
        outcome = learn(run)
        check_gold_tags(config, outcome.parser.tag_set)
        model = final_model(run, outcome)
        metrics = {
            **scores(model, gold, run.threads),
            **estimate(outcome),
            **sentence_counts(outcome.projected),
            **outcome.facts,
            **encoder_metrics(run, outcome.on_encoder, gold),
            **diagnosis(run, outcome),
            **record(run, outcome),
        }
        with publishing(run.out, _tables(outcome)) as draft:
            model.save(join(draft, MODEL))
            if best := outcome.on_encoder and outcome.on_encoder.best:
                replace(model, parser=best, tagger=best).save(join(draft, ENCODER_MODEL))
            write_report(run, draft, outcome, model, metrics, gold)
            write_json(join(draft, METRICS), metrics)
    return metrics


def run_until(
    kind: str,
    config: Config,
    out: Location,
    cache: Location | None = None,
    master: str | None = None,
) -> list[tuple[str, str]]:
    """Go as far as the stages of one kind, and return their names and folders."""
    if kind not in _STOPS:
        raise InputError(
            f"there is no stage `{kind}` to stop after", f"Choose from {', '.join(_STOPS)}."
        )
    learn = method_named(config.method)
    with open_run(config, out, cache, master) as run, suppress(Reached):
        run.until = kind
        learn(run)
    made = [(name, stage.folder) for name, stage in run.stages if kind_of(name) == kind]
    if not made:
        raise InputError(
            f"this config has no stage `{kind}`", "Leave --until out to finish the run."
        )
    return made


def _tables(outcome: Outcome) -> dict[Contract, tuple[Table, ...]]:
    if (projected := outcome.projected) is None:
        return {}
    tables = {
        TREEBANK: (projected.treebank,),
        DROPPED: projected.dropped,
        REJECTS: projected.rejects,
    }
    return tables | ({REVISED: (outcome.revised,)} if outcome.revised else {})
