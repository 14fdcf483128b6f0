"""Rank candidate treebanks by how like the target's their tags are."""

from collections.abc import Sequence

from xproj.delexicalised.similarity import rank_sources, tag_trigrams
from xproj.formats.storage.files import expand
from xproj.pipeline.inputs.treebanks import read_tagged, shared_tag_set


def ranked_treebanks(
    target: str, sources: Sequence[str], encoding: str | None
) -> Sequence[tuple[str, float, float]]:
    """Each file with its KLcpos3 and its weight, the closest first."""
    text, counts = read_tagged(expand(target), encoding=encoding), {}
    for path in (path for pattern in sources for path in expand(pattern)):
        source = read_tagged([path], encoding=encoding)
        shared_tag_set([(text.file, text.tag_set), (path, source.tag_set)])
        counts[path] = tag_trigrams([source.sentences])
    return rank_sources(tag_trigrams([text.sentences]), counts)
