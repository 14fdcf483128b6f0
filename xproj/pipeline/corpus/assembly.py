"""The way in to a parallel corpus: raw, annotated by other tools, or some of each."""

from xproj.alignment.aligner import require_aligner
from xproj.base.errors import InputError
from xproj.pipeline.corpus.annotated import from_annotated
from xproj.pipeline.corpus.raw_text import from_raw_text
from xproj.pipeline.inputs.encoder import ChosenEncoder
from xproj.pipeline.parallel import Parallel
from xproj.pipeline.run import CORPUS_STAGES, Run
from xproj.spark.connect import refuse_connect
from xproj.spark.java import require_java

_CURE = "Give [[bitext]] with [treebanks], or [annotated] with [[alignment]], or both."


def parallel_corpus(run: Run, encoder: ChosenEncoder | None = None) -> Parallel:
    config = run.config
    if not config.annotated and not config.bitext:
        cure = f"{_CURE} The recipes delex, wals and fine-tune do without."
        raise InputError(f"recipe {config.recipe} needs parallel text, and there is none", cure)
    if not config.sources:
        raise InputError("there is no source language", f"Name one in `sources`. {_CURE}")
    refuse_connect(run.master)
    require_java()
    if config.bitext:
        require_aligner(config.aligner.setting)
    parallel = from_raw_text(run, encoder) if config.bitext else from_annotated(run)
    run.done_with(*(kind for kind in CORPUS_STAGES if kind != "tag" or not parallel.monolingual))
    return parallel
