"""Word clusters, induced from the target's text."""

from collections.abc import Sequence

from xproj.clusters.induction import induce_clusters
from xproj.config.sections.clusters import Clusters
from xproj.formats.lexicons.brown import read_clusters, write_clusters
from xproj.formats.storage.files import join
from xproj.formats.tables.table import Table
from xproj.pipeline.corpus.samples import sample_of
from xproj.pipeline.store import Store
from xproj.trees.sentences import Sentences

Classes = dict[str, str] | None  # each word's bit string

_CLUSTERS, _COARSE_CLASSES = "clusters.txt", 64


def parser_clusters(store: Store, settings: Clusters, texts: Sequence[Table]) -> Classes:
    if settings.file is not None:
        return read_clusters(settings.file)
    return _induced(store, settings, texts, settings.classes)


def tagger_clusters(
    store: Store, settings: Clusters, texts: Sequence[Table]
) -> tuple[Classes, ...]:
    return _induced(store, settings, texts, _COARSE_CLASSES), parser_clusters(
        store, settings, texts
    )


def _induced(store: Store, settings: Clusters, texts: Sequence[Table], classes: int) -> Classes:
    """None if the text is too small to give any."""
    if not settings.induce:
        return None
    words = settings.words

    def build(folder: str) -> bool:
        text = Sentences.concat([sample_of(each, words // len(texts)) for each in texts])
        clusters = induce_clusters(text, classes)
        write_clusters(join(folder, _CLUSTERS), clusters)
        return bool(clusters)

    stage = store.stage_with(bool, f"clusters-{classes}", build, text=texts, words=words)
    return read_clusters(stage.path(_CLUSTERS)) if stage.facts else None
