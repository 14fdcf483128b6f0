"""The way in to a parallel corpus: annotated by other tools, or raw."""

from xproj.errors import InputError
from xproj.pipeline.corpus.annotated import from_annotated
from xproj.pipeline.corpus.raw_text import from_raw_text
from xproj.pipeline.parallel import Parallel
from xproj.pipeline.run import Run
from xproj.spark.java import require_java

_CURE = "Give either [annotated] with [[alignment]], or [[bitext]] with [treebanks]."


def parallel_corpus(run: Run) -> Parallel:
    config = run.config
    if not config.annotated and not config.bitext:
        cure = f"{_CURE} The recipes delex, wals and fine-tune do without."
        raise InputError(f"recipe {config.recipe} needs parallel text, and there is none", cure)
    if config.annotated and config.bitext:
        raise InputError("the config has both [annotated] and [[bitext]]", _CURE)
    if not config.sources:
        raise InputError("there is no source language", f"Name one in `sources`. {_CURE}")
    require_java()
    return from_annotated(run) if config.annotated else from_raw_text(run)
