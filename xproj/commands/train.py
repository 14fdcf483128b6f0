"""From treebank files to a whole model, on one node and without Spark."""

import os
import re
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from threading import Event

import numpy as np
import pyarrow as pa

from xproj.errors import InputError
from xproj.formats.conllu import read_documents
from xproj.formats.conllu_tokens import tokens_of
from xproj.formats.contracts.treebank import TREEBANK
from xproj.formats.files import join
from xproj.formats.tables import Table, write_table
from xproj.formats.treebanks import table_at, treebank_batches
from xproj.model import TAG_SET_NAMES, Model
from xproj.parser.settings import ParserSettings
from xproj.parser.training import train_parser
from xproj.pipeline.inputs.checks import checked_tag_set, tag_counts
from xproj.progress import say
from xproj.tagger.tagger import Tagger
from xproj.tagger.training import train_tagger
from xproj.tokeniser.learning import learn_tokeniser
from xproj.tokeniser.tokens import Token
from xproj.trees.corpus import Corpus, Shard
from xproj.trees.sentences import UNKNOWN, Sentences
from xproj.trees.tags import TagSet

_SENTENCES_FOR_TOKENISER = 20_000
_RELEASED_NAME = re.compile(r"([a-z]{2,3})(_[a-z0-9]+-ud|-ud|-universal)-")


def train_files(
    files: Sequence[str],
    settings: ParserSettings,
    *,
    dev_files: Sequence[str] = (),
    language: str | None = None,
    encoding: str | None = None,
    with_tagger: bool = True,
) -> Model:
    """Train a parser, a tagger and a tokeniser. Each file is read once, so it may be a pipe."""
    language = language or _language_of(files)
    reader = _TreebankReader(encoding)
    dev = [batch for file in dev_files for batch in reader.checked(file, 0)]
    with tempfile.TemporaryDirectory(prefix="xproj-train-") as folder:
        # As a table, the treebank is shuffled a few shards at a time and never whole in memory.
        write_table(folder, TREEBANK, reader.rows(files))
        corpus = Table(join(folder, TREEBANK.name), TREEBANK).corpus()
        say(f"training on {reader.sentences:,} sentences, {reader.words:,} words")
        all_dev = Sentences.concat(dev) if dev else None
        learn_tagger = partial(train_tagger, seed=settings.seed, quiet=settings.threads > 1)
        with _meanwhile(learn_tagger, corpus, with_tagger and settings.threads > 1) as trained:
            parser = train_parser(corpus, settings, dev=all_dev, stop_on_dev=True)
            tagger = trained() if with_tagger else None
    names = [os.path.basename(file.rstrip("/")) for file in files]
    data = {"files": names, "sentences": reader.sentences, "words": reader.words}
    info = {"language": language, "recipe": None, "training_data": data}
    return Model(parser, tagger, learn_tokeniser(language or "", reader.tokens), info)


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


class _TreebankReader:
    def __init__(self, encoding: str | None) -> None:
        self.encoding = encoding
        self.sentences = self.words = 0
        self.tokens: list[list[Token]] = []
        self.tag_sets: dict[TagSet, str] = {}  # with a file that uses it

    def rows(self, files: Sequence[str]) -> Iterator[pa.RecordBatch]:
        for file in files:
            for batch in self.checked(file, _SENTENCES_FOR_TOKENISER // len(files) + 1):
                yield replace(batch, ids=self.sentences + np.arange(len(batch))).to_arrow()
                self.sentences += len(batch)
                self.words += batch.words

    def checked(self, file: str, for_tokeniser: int) -> Iterator[Sentences]:
        heads = 0
        tags: Counter[str] = Counter()
        for batch in self._batches(file, len(self.tokens) + for_tokeniser):
            heads += int((batch.heads != UNKNOWN).sum())
            tags.update(tag_counts(batch))
            yield batch
        if not heads:
            cause = "no word has a head" if tags else "there are no sentences"
            raise InputError(cause, "Give a treebank, whole or partial.", file)
        if tag_set := checked_tag_set(tags, file):
            self.tag_sets.setdefault(tag_set, file)
        if len(self.tag_sets) > 1:
            uses = (f"{path} has {TAG_SET_NAMES[name]}" for name, path in self.tag_sets.items())
            raise InputError(", but ".join(uses), "Use treebanks of one tag set.")

    def _batches(self, file: str, tokens_wanted: int) -> Iterator[Sentences]:
        if table_at(file):
            for batch in treebank_batches(file):
                if len(self.tokens) < tokens_wanted:
                    self.tokens += ([Token(f, (f,)) for f in sentence.forms] for sentence in batch)
                yield batch
        else:
            for document in read_documents(file, self.encoding):
                if len(self.tokens) < tokens_wanted:
                    self.tokens += tokens_of(document)
                yield document.sentences()


def _language_of(files: Sequence[str]) -> str | None:
    """The code with which UD's and UDT's file names begin, if they all agree."""
    names = [_RELEASED_NAME.match(os.path.basename(file)) for file in files]
    codes = {name[1] if name else None for name in names}
    return codes.pop() if len(codes) == 1 else None
