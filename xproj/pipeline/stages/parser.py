"""The training stage: on the driver, without Spark, with a checkpoint after each epoch."""

from collections.abc import Callable, Mapping, Sequence

from xproj.base.arrays import Stored
from xproj.base.progress import say
from xproj.formats.model_file import read_parts, write_parts
from xproj.formats.storage.files import exists, join
from xproj.formats.tables.table import Table
from xproj.formats.treebanks.conllu import load_conllu
from xproj.parser.parser import Parser
from xproj.parser.settings import ParserSettings
from xproj.parser.training import train_parser
from xproj.pipeline.engine.cache import checkpoint_path
from xproj.pipeline.run import Run
from xproj.spark.models import ModelFile, perceptron_in
from xproj.trees.corpus import Corpus, Shard, in_memory
from xproj.trees.editing import mirrored
from xproj.trees.protocols import Epoch
from xproj.trees.sentences import Sentences

Data = Table | Sentences | str  # a string is one of the config's CoNLL-U files

_FILE = "parser.model"


def train(
    run: Run,
    name: str,
    data: Data | Sequence[Data],
    settings: ParserSettings | None = None,
    *,
    clusters: Mapping[str, str] | None = None,
    start_from: ModelFile | Parser | None = None,
    dev: Sequence[str] | None = None,
    backwards: bool = False,
) -> ModelFile:
    """By default with [parser], scored each epoch on the target's dev set: `dev=()` for none.

    `backwards` gives a parser of mirrored sentences.
    """
    parts = [data] if isinstance(data, Data) else data
    chosen = settings or run.config.parser
    dev_files = run.config.evaluate.dev if dev is None else dev

    def build(folder: str) -> None:
        checkpoint, resume = checkpoint_path(folder), None
        if exists(checkpoint):
            say(f"{name}: resuming after the last finished epoch")
            resume = read_parts(checkpoint)["trainer"]

        def save(epoch: Epoch, state: Callable[[], Stored]) -> None:
            write_parts(checkpoint, {"trainer": state()})

        corpus = [shard for part in parts for shard in corpus_of(part)]
        parser = train_parser(
            list(map(_mirrored, corpus)) if backwards else corpus,
            chosen,
            dev=load_conllu(dev_files) if dev_files else None,
            clusters=clusters,
            start_from=perceptron_in(start_from)
            if isinstance(start_from, ModelFile)
            else start_from,
            resume=resume,
            on_epoch=save,
        )
        write_parts(join(folder, _FILE), {"parser": parser.to_stored()})

    start = start_from.to_stored() if isinstance(start_from, Parser) else start_from
    treebank = ("mirrored", parts) if backwards else parts
    stage = run.stage(
        name, build, treebank=treebank, parser=chosen, clusters=clusters, start=start, dev=dev_files
    )
    return ModelFile(stage.path(_FILE), stage.key)


def _mirrored(shard: Shard) -> Shard:
    return shard._replace(load=lambda: mirrored(shard.load()))


def corpus_of(data: Data) -> Corpus:
    if isinstance(data, Table):
        return data.corpus()
    return in_memory(load_conllu(data) if isinstance(data, str) else data)
