"""A whole run of one target or of many, or a run as far as one kind of stage."""

from contextlib import suppress
from typing import Any

import pyarrow as pa

from xproj.base.errors import InputError
from xproj.config.root import Config
from xproj.formats.storage.files import Location, absolute
from xproj.pipeline.batch.job import run_batch
from xproj.pipeline.corpus.side_by_side import side_by_side
from xproj.pipeline.corpus.target_corpus import TargetCorpus
from xproj.pipeline.corpus.text import read_text
from xproj.pipeline.engine.stages import Reached, kind_of
from xproj.pipeline.methods import checked_sources, method_named, needs_of
from xproj.pipeline.output.folder import RunFolder
from xproj.pipeline.run import open_run, prepare, run_target
from xproj.pipeline.store import Store
from xproj.pipeline.target.pairing import target_corpus
from xproj.spark.workers import SparkWorkers

_STOPS = ("import", "ingest", "join", "tokenise", "tag", "parse", "align", "project", "train")


def run_config(
    config: Config, out: Location, cache: Location | None = None, master: str | None = None
) -> dict[str, Any]:
    """Leave one target's treebank, model, report and metrics in `out`, and return the metrics."""
    with open_run(config, out, cache, SparkWorkers(master)) as store:
        return run_target(*prepare(config, store), store, RunFolder(absolute(out), absolute(out)))


def run_targets(
    config: Config, out: Location, cache: Location | None = None, master: str | None = None
) -> pa.Table:
    """Leave a folder for each of `targets` in `out`, and return the summary."""
    with open_run(config, out, cache, spark := SparkWorkers(master)) as store:
        return run_batch(config, store, spark, absolute(out))


def run_until(
    kind: str,
    config: Config,
    out: Location,
    cache: Location | None = None,
    master: str | None = None,
) -> list[tuple[str, str]]:
    """Go as far as the stages of one kind, and return their names and folders."""
    if kind not in _STOPS:
        cause = f"there is no stage `{kind}` to stop after"
        raise InputError(cause, f"Choose from {', '.join(_STOPS)}.")
    if config.targets:
        raise InputError("a job with `targets` cannot stop after a stage", "Give one `target`.")
    with open_run(config, out, cache, SparkWorkers(master)) as store, suppress(Reached):
        store.until = kind
        if kind in ("ingest", "join"):
            _side_by_side(store, config)
        else:
            method_named(config.method)(*prepare(config, store), store)
    # A source's sentences are shown under the target's ids.
    paired = {
        name.replace("pair", kind, 1): s for name, s in store.stages if kind_of(name) == "pair"
    }
    made = [(name, paired.get(name, s).folder) for name, s in store.stages if kind_of(name) == kind]
    if not made:
        cause = f"this config has no stage `{kind}`"
        raise InputError(cause, "Leave --until out to finish the run.")
    return list(dict.fromkeys(made))


def _side_by_side(store: Store, config: Config) -> None:
    """Each corpus for `ingest`, and all of them as the target has them for `join`."""
    sources = checked_sources(store, config)
    if store.until == "join" and config.bitext:
        languages = dict.fromkeys(code for bitext in config.bitext for code in bitext.files)
        corpus = target_corpus(store, *needs_of(store, config, sources)[:2])
        side_by_side(corpus, "join", list(languages))
    for bitext in config.bitext if store.until == "ingest" else ():
        anchor = config.target if config.target in bitext.files else next(iter(bitext.files))
        texts = {
            code: {0: read_text(store, bitext, code, code in config.sources)}
            for code in bitext.files
            if code != anchor
        }
        file = next(iter(bitext.files.values()))[0].rpartition("/")[2].partition(".")[0]
        name = "-".join(["ingest", file[:20], *bitext.files])
        side_by_side(TargetCorpus.of(store, [bitext], anchor, texts), name, list(bitext.files))
