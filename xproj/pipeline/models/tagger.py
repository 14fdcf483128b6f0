"""A perceptron tagger, learnt from tagged text."""

from collections.abc import Sequence

from xproj.base.arrays import Stored
from xproj.formats.tables.table import Table
from xproj.formats.treebanks.conllu import load_conllu
from xproj.pipeline.models.files import ModelFile, learnt_part
from xproj.pipeline.store import Store
from xproj.tagger.training import train_tagger
from xproj.trees.corpus import in_memory


def learnt_tagger(
    store: Store, language: str, files: Sequence[str], taught: Table | None = None
) -> ModelFile:
    """`taught` is more text, as a better model tagged it."""

    def learn() -> Stored:
        gold = in_memory(load_conllu(files, trees=False))
        return train_tagger([*gold, *(taught.corpus() if taught else ())]).to_stored()

    return learnt_part(store, "tagger", language, learn, text=files, taught=taught)
