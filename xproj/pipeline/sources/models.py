"""A source's tagger, parser and analyser: learnt from its treebank, or from a saved model."""

from collections.abc import Sequence

from xproj.base.arrays import Stored
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.table import Table
from xproj.morphology.analyser import train_analyser
from xproj.parser.settings import ParserSettings
from xproj.pipeline.inputs.treebanks import read_inflected
from xproj.pipeline.models.files import ModelFile, learnt_part
from xproj.pipeline.models.parser import train
from xproj.pipeline.store import Store
from xproj.tagger.training import jackknife
from xproj.trees.morphology import Morphology

_ANALYSER_WORDS = 50_000


def source_parser(
    store: Store, code: str, treebank: Table, settings: ParserSettings, taught: Table | None
) -> ModelFile:
    """It learns from predicted tags, such as it will meet."""
    retagged = store.table(
        f"jackknife-{code}",
        ANNOTATED,
        lambda: [jackknife(treebank.sentences()).to_arrow()],
        treebank=treebank,
    )
    return train(store, f"parser-{code}", [retagged, *filter(None, [taught])], settings)


def source_analyser(store: Store, code: str, files: Sequence[str]) -> ModelFile:
    """Only of features: lemmas are not projected."""

    def learn() -> Stored:
        tagged, morphology, _ = read_inflected(files, _ANALYSER_WORDS)
        only_features = Morphology.unknown(tagged.words)._replace(features=morphology.features)
        return train_analyser(tagged, only_features, None).to_stored()

    return learnt_part(store, "analyser", code, learn, treebank=files)
