"""A run: its folder claimed, its sources prepared, and a target learnt and published."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from xproj.base.interrupts import unmasked_interrupts
from xproj.base.progress import say, warn
from xproj.config.root import Config
from xproj.config.usage import unread_keys
from xproj.formats.storage.files import Location, absolute, check_writable, join
from xproj.formats.storage.folders import copy_file, write_json
from xproj.model.model import respelt
from xproj.perceptron.threads import usable_threads
from xproj.pipeline.inputs.gold import check_gold_tags, gold_sets
from xproj.pipeline.methods import check_own_files, checked_sources, method_named, needs_of
from xproj.pipeline.output.folder import ENCODER_MODEL, METRICS, MODEL, STAGES, RunFolder, claimed
from xproj.pipeline.output.metrics import metrics_of
from xproj.pipeline.output.model import final_model, saved_model
from xproj.pipeline.output.parsed import parsed_text
from xproj.pipeline.output.report import write_report
from xproj.pipeline.output.translation import translation
from xproj.pipeline.sources.parsing import parse_sources
from xproj.pipeline.sources.prepared import Sources, standings
from xproj.pipeline.store import Store
from xproj.shards.workers import Workers

_MOST_ON_THE_DRIVER = 4  # each holds a model in training


@contextmanager
def open_run(
    config: Config, out: Location, cache: Location | None, workers: Workers
) -> Iterator[Store]:
    """The run has the output folder to itself. Its stages go to `cache`, or under `out`."""
    out, threads = absolute(out), config.parser.threads  # executors have their own working folder
    cache = join(out, STAGES) if cache is None else absolute(cache)
    cores = max(usable_threads(_MOST_ON_THE_DRIVER * threads) // threads, 1)
    with claimed(out, many_targets=bool(config.targets)):
        check_writable(join(cache, "probe"))
        store = Store(cache, workers, join(out, STAGES, "history.json"), threads, cores)
        try:
            with unmasked_interrupts(), store.listening():
                for warning in unread_keys(config):
                    warn(warning)
                yield store
        except KeyboardInterrupt:
            say("finished stages and epochs are kept; the same command goes on from there")
            raise


def prepare(config: Config, store: Store) -> tuple[Config, Sources]:
    """The sources of one target, and its config with just those that it will use."""
    check_own_files(store, config)
    sources = checked_sources(store, config)
    if store.is_first and config.bitext and sources and store.until != "import":
        store.workers.warm_up()
    needs = needs_of(store, config, sources)
    return needs.config, parse_sources(store, config, needs.sources, needs.books)


def run_target(config: Config, sources: Sources, store: Store, folder: RunFolder) -> dict[str, Any]:
    """Learn a target, publish its model, tables and report, and return its metrics."""
    outcome, gold = method_named(config.method)(config, sources, store), gold_sets(config)
    check_gold_tags(config, outcome.parser.tag_set)
    model = final_model(store, config, outcome)
    gold = {name: respelt(model, trees) for name, trees in gold.items()}
    file = saved_model(store, model)
    parsed = parsed_text(store, outcome, model, file, config.output)
    tables = outcome.tables | translation(store, config, sources, outcome)
    metrics = metrics_of(store, config, outcome, model, gold, folder, parsed)
    if candidates := standings(sources):
        metrics["candidates"] = candidates
    with folder.publishing(
        tables, config.target, parsed.table if parsed else None, store.workers
    ) as draft:
        copy_file(file.path, join(draft, MODEL))
        if best := outcome.on_encoder and outcome.on_encoder.best:
            replace(model, parser=best, tagger=best).save(join(draft, ENCODER_MODEL))
        metrics |= write_report(store, config, folder.out, draft, outcome, model, metrics, gold)
        write_json(join(draft, METRICS), metrics)
    return metrics
