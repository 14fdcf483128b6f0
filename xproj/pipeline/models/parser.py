"""Training a parser: in one process, with a checkpoint after each epoch."""

from collections.abc import Callable, Mapping, Sequence

from xproj.base.arrays import Stored
from xproj.base.progress import say
from xproj.formats.model_file import read_parts, write_parts
from xproj.formats.storage.files import exists, join
from xproj.formats.tables.table import Table
from xproj.formats.treebanks.conllu import load_conllu
from xproj.parser.settings import ParserSettings
from xproj.parser.training import train_parser
from xproj.pipeline.engine.cache import checkpoint_path
from xproj.pipeline.models.files import ModelFile
from xproj.pipeline.store import Store
from xproj.trees.corpus import Corpus, Shard, in_memory
from xproj.trees.editing import mirrored
from xproj.trees.protocols import Epoch
from xproj.trees.sentences import Sentences

Data = Table | Sentences

_FILE = "parser.model"


def train(
    store: Store,
    name: str,
    data: Sequence[Data],
    settings: ParserSettings,
    clusters: Mapping[str, str] | None = None,
    dev: Sequence[str] = (),
    backwards: bool = False,
) -> ModelFile:
    """`dev` is scored after each epoch. `backwards` gives a parser of mirrored sentences."""

    def build(folder: str) -> None:
        checkpoint, resume = checkpoint_path(folder), None
        if exists(checkpoint):
            say(f"{name}: resuming after the last finished epoch")
            resume = read_parts(checkpoint)["trainer"]

        def save(epoch: Epoch, state: Callable[[], Stored]) -> None:
            write_parts(checkpoint, {"trainer": state()})

        corpus = [shard for part in data for shard in corpus_of(part)]
        parser = train_parser(
            list(map(_mirrored, corpus)) if backwards else corpus,
            settings,
            dev=load_conllu(dev) if dev else None,
            clusters=clusters,
            resume=resume,
            on_epoch=save if store.checkpoints else None,
        )
        write_parts(join(folder, _FILE), {"parser": parser.to_stored()})

    inputs = {"treebank": data, "parser": settings, "clusters": clusters, "dev": dev}
    stage = store.stage(name, build, backwards=backwards, **inputs)
    return ModelFile(stage.path(_FILE), stage.key)


def corpus_of(data: Data) -> Corpus:
    return data.corpus() if isinstance(data, Table) else in_memory(data)


def _mirrored(shard: Shard) -> Shard:
    return shard._replace(load=lambda: mirrored(shard.load()))
