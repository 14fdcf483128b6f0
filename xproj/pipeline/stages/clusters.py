"""Word clusters, induced from one side of the corpus."""

from collections.abc import Sequence

from xproj.clusters.induction import induce_clusters
from xproj.formats.lexicons.brown import read_clusters, write_clusters
from xproj.formats.storage.files import join
from xproj.formats.tables.table import Table
from xproj.pipeline.inputs.corpus_samples import sample_of
from xproj.pipeline.run import Run
from xproj.trees.sentences import Sentences

_CLUSTERS = "clusters.txt"


def target_clusters(run: Run, texts: Sequence[Table]) -> dict[str, str] | None:
    """Word to bit string, as [clusters] asks."""
    settings = run.config.clusters
    if settings.file is not None:
        return read_clusters(settings.file)
    return induced_clusters(run, texts, settings.classes) if settings.induce else None


def induced_clusters(run: Run, texts: Sequence[Table], classes: int) -> dict[str, str] | None:
    """None if the text is too small to give any."""
    words = run.config.clusters.words

    def build(folder: str) -> bool:
        text = Sentences.concat([sample_of(each, words // len(texts)) for each in texts])
        clusters = induce_clusters(text, classes)
        write_clusters(join(folder, _CLUSTERS), clusters)
        return bool(clusters)

    stage = run.stage_with(bool, f"clusters-{classes}", build, text=texts, words=words)
    return read_clusters(stage.path(_CLUSTERS)) if stage.facts else None
