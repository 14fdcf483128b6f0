"""Word clusters, induced from one side of the corpus."""

from xproj.clusters.induction import induce_clusters
from xproj.formats.brown import read_clusters, write_clusters
from xproj.formats.files import join
from xproj.formats.tables import Table
from xproj.pipeline.inputs.corpus_samples import sample_of
from xproj.pipeline.run import Run

_CLUSTERS = "clusters.txt"


def target_clusters(run: Run, text: Table) -> dict[str, str] | None:
    """Word to bit string, as [clusters] asks."""
    settings = run.config.clusters
    if settings.file is not None:
        return read_clusters(settings.file)
    return induced_clusters(run, text) if settings.induce else None


def induced_clusters(run: Run, text: Table) -> dict[str, str] | None:
    """From the forms of any language's table; None if it is too small to give any."""
    classes, words = run.config.clusters.classes, run.config.clusters.words

    def build(folder: str) -> bool:
        clusters = induce_clusters(sample_of(text, words), classes)
        write_clusters(join(folder, _CLUSTERS), clusters)
        return bool(clusters)

    stage = run.stage_with(bool, "clusters", build, text=text, classes=classes, words=words)
    return read_clusters(stage.path(_CLUSTERS)) if stage.facts else None
