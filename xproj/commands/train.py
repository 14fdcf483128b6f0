"""From treebank files to a whole model, on one node and without Spark."""

import os
import re
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import fields, replace
from difflib import get_close_matches
from functools import cache, partial
from threading import Event
from typing import Any

import pyarrow.compute as pc
from pydantic import TypeAdapter, ValidationError

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.commands.training_data import TreebankReader, Treebanks, parts_of
from xproj.formats.contracts.treebank import TREEBANK
from xproj.formats.storage.files import join
from xproj.formats.tables.table import Table, write_table
from xproj.model.model import Model
from xproj.model.provenance import licences_of
from xproj.model.valid_trees import rules_for
from xproj.morphology.analyser import Analyser, train_analyser
from xproj.parser.settings import ParserSettings
from xproj.parser.training import train_parser
from xproj.tagger.tagger import Tagger
from xproj.tagger.training import train_tagger
from xproj.tokeniser.learning import learn_tokeniser, spaced_words_warning
from xproj.trees.corpus import Corpus, Shard
from xproj.trees.morphology import Analysis
from xproj.trees.sentences import Sentences

_RELEASED_NAME = re.compile(r"([a-z]{2,3})(_[a-z0-9]+-ud|-ud|-universal)-")


def parser_settings(values: Mapping[str, Any]) -> ParserSettings:
    """From keys of a config's [parser]; a value may be given as text."""
    known = [field.name for field in fields(ParserSettings)]
    for key in (key for key in values if key not in known):
        cure = f"Did you mean `{get_close_matches(key, known, 1, 0)[0]}`?"
        raise InputError(f"the parser has no setting `{key}`", cure)
    try:
        return TypeAdapter(ParserSettings).validate_python(values)
    except ValidationError as error:
        fault = error.errors()[0]
        cause = f"the parser's {fault['loc'][0]} cannot be {fault['input']!r}"
        raise InputError(cause, f"{fault['msg'].replace('Input', 'It')}.") from None


def train_model(
    treebanks: Treebanks,
    settings: ParserSettings,
    *,
    dev: Treebanks = (),
    language: str | None = None,
    encoding: str | None = None,
    with_tagger: bool = True,
) -> Model:
    """Train all the parts of a model. Each file is read once, so it may be a pipe."""
    parts = parts_of(treebanks)
    if not parts:
        raise InputError("there is nothing to train on", "Give a treebank, whole or partial.")
    files = [part for part in parts if isinstance(part, str)]
    language = language or _language_of(files)
    reader = TreebankReader(encoding, needs_forms=settings.lexical or with_tagger)
    held_out = [batch for part in parts_of(dev) for batch in reader.checked(part, 0)]
    with tempfile.TemporaryDirectory(prefix="xproj-train-") as folder:
        # As a table, the treebank is shuffled a few shards at a time and never whole in memory.
        write_table(folder, TREEBANK, reader.rows(parts))
        corpus = Table(join(folder, TREEBANK.name), TREEBANK).corpus()
        say(f"training on {reader.sentences:,} sentences, {reader.words:,} words")
        all_dev = Sentences.concat(held_out) if held_out else None
        learn_tagger = partial(train_tagger, seed=settings.seed, quiet=settings.threads > 1)
        with _meanwhile(learn_tagger, corpus, with_tagger and settings.threads > 1) as learnt:
            trained = cache(learnt)
            if reader.untagged:  # the parser will never meet a word with no tag
                corpus = [s._replace(load=partial(_tags_filled, s, trained())) for s in corpus]
            parser = train_parser(corpus, settings, dev=all_dev, stop_on_dev=True)
            tagger = trained() if with_tagger else None
    names = [os.path.basename(file.rstrip("/")) for file in files]
    data = {"files": names, "sentences": reader.sentences, "words": reader.words}
    info: dict[str, Any] = {"language": language, "recipe": None, "training_data": data}
    info |= rules_for(parser) | licences_of(files)
    if with_tagger and (warning := spaced_words_warning(reader.tokens)):
        say(f"warning: {warning}")
    tagged, morphology, _ = Analysis.concat(reader.inflected)
    analyser = train_analyser(tagged, morphology, tagger) if tagger else Analyser()
    return Model(parser, tagger, learn_tokeniser(language or "", reader.tokens), info, analyser)


def _tags_filled(shard: Shard, tagger: Tagger) -> Sentences:
    sentences = shard.load()
    return replace(sentences, tags=pc.coalesce(sentences.tags, tagger.tag(sentences).tags))


@contextmanager
def _meanwhile(
    learn: Callable[[Corpus], Tagger], corpus: Corpus, in_background: bool
) -> Iterator[Callable[[], Tagger]]:
    """Yield what gives the result. After an error or Ctrl-C, the work stops at its next shard."""
    if not in_background:
        yield partial(learn, corpus)
        return
    abandoned = Event()

    def load(shard: Shard) -> Sentences:
        if abandoned.is_set():
            raise CancelledError
        return shard.load()

    with ThreadPoolExecutor(1) as pool:
        try:
            yield pool.submit(learn, [s._replace(load=partial(load, s)) for s in corpus]).result
        finally:
            abandoned.set()


def _language_of(files: Sequence[str]) -> str | None:
    """The code with which UD's and UDT's file names begin, if they all agree."""
    names = [_RELEASED_NAME.match(os.path.basename(file)) for file in files]
    codes = {name[1] if name else None for name in names}
    return codes.pop() if len(codes) == 1 else None
