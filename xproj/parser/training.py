"""Training a parser: epochs over a streamed corpus, and when to stop."""

import time
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from xproj.base.arrays import Stored
from xproj.base.errors import InputError
from xproj.base.progress import log, progress
from xproj.evaluation.attachment import score
from xproj.parser.examples import learnable
from xproj.parser.parser import Parser
from xproj.parser.settings import ParserSettings
from xproj.parser.trainer import Trainer
from xproj.trees.corpus import Corpus, shuffled
from xproj.trees.protocols import Epoch
from xproj.trees.sentences import MAX_WORDS, Sentences

# Without a number of epochs: enough of them to see this many words, within these bounds.
_WORDS_TO_SEE, _MIN_EPOCHS, _MAX_EPOCHS = 1_000_000, 3, 10
_MAX_EPOCHS_WITH_DEV, _PATIENCE = 30, 4


def train_parser(
    corpus: Corpus,
    settings: ParserSettings,
    *,
    dev: Sentences | None = None,
    stop_on_dev: bool = False,
    clusters: Mapping[str, str] | None = None,
    start_from: Parser | None = None,
    resume: Stored | None = None,
    on_epoch: Callable[[Epoch, Callable[[], Stored]], None] | None = None,
    quiet: bool = False,
) -> Parser:
    """Train on complete or partial trees.

    `dev` is scored after each epoch. It has no effect on the parser unless `stop_on_dev`, which
    keeps the best epoch. `on_epoch` gets a function that makes a checkpoint for `resume`.
    """
    sentences = sum(shard.sentences for shard in corpus)
    trainer = Trainer(settings, sentences, clusters, start_from)
    if resume is not None:
        trainer.restore(resume)
    stop_on_dev = stop_on_dev and dev is not None
    best = None
    while not _finished(trainer.history, settings, stop_on_dev):
        started = time.perf_counter()
        title = f"epoch {len(trainer.history) + 1}"
        with progress(title, sentences, quiet) as advance:
            epoch = _train_epoch(trainer, corpus, advance)
        if not epoch.sentences:
            cause = f"the parser can learn from none of the treebank's {sentences:,} sentences"
            raise InputError(cause, f"With these settings a sentence needs {_needs(settings)}.")
        if epoch.number == 1 and epoch.sentences < sentences and not quiet:
            skipped = f"{sentences - epoch.sentences:,} of {sentences:,} sentences"
            log(f"{skipped} set aside: each needs {_needs(settings)}")
        if dev is not None:
            parser = trainer.parser()
            scores = score(dev, parser.parse(dev, threads=settings.threads))
            epoch = epoch._replace(dev_uas=scores.uas, dev_las=scores.las)
            if stop_on_dev and _best_epoch([*trainer.history, epoch]) is epoch:
                best = parser
        trainer.history.append(epoch)
        if not quiet:
            log(_describe(epoch, time.perf_counter() - started))
        if on_epoch is not None:
            on_epoch(epoch, trainer.checkpoint)
    return trainer.parser() if best is None else replace(best, history=trainer.history)


def _train_epoch(trainer: Trainer, corpus: Corpus, advance: Callable[[int], None]) -> Epoch:
    number = len(trainer.history) + 1
    random = np.random.default_rng([trainer.settings.seed, number])
    sentences = words = updates = 0
    for block in shuffled(corpus, random):
        usable = learnable(block, trainer.settings)
        advance(len(block) - len(usable))
        updates += trainer.learn(usable, random, advance)
        sentences, words = sentences + len(usable), words + usable.words
    return Epoch(number, sentences, words, updates, None, None)


def _needs(settings: ParserSettings) -> str:
    heads = "all its heads" if settings.has_static_oracle else "at least one head"
    crossing = ", no crossing arcs" if settings.non_projective == "drop" else ""
    return f"{heads}{crossing}, no cycle and at most {MAX_WORDS} words"


def _finished(history: list[Epoch], settings: ParserSettings, stop_on_dev: bool) -> bool:
    done = len(history)
    if settings.epochs is not None or not history:
        return done >= (settings.epochs or 1)
    if stop_on_dev:
        return done >= min(_best_epoch(history).number + _PATIENCE, _MAX_EPOCHS_WITH_DEV)
    seen = sum(epoch.words for epoch in history)
    words, epochs = (settings.words, 1) if settings.words else (_WORDS_TO_SEE, _MIN_EPOCHS)
    return done >= _MAX_EPOCHS or (done >= epochs and seen >= words)


def _best_epoch(history: list[Epoch]) -> Epoch:
    return max(history, key=lambda epoch: (epoch.dev_uas or 0) + (epoch.dev_las or 0))


def _describe(epoch: Epoch, seconds: float) -> str:
    line = f"epoch {epoch.number}: {epoch.words:,} words, {epoch.updates:,} updates"
    line += f", {seconds:.1f} s"
    if epoch.dev_uas is not None:
        line += f"; dev UAS {epoch.dev_uas:.2f}, LAS {epoch.dev_las:.2f}"
    return line
