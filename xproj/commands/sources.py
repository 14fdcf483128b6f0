"""Rank candidates as a run would; or treebanks by how like the target's their tags are."""

from collections.abc import Sequence
from tempfile import TemporaryDirectory
from typing import Any

from xproj.base.errors import InputError
from xproj.base.progress import warn
from xproj.config.root import Config
from xproj.delexicalised.similarity import rank_sources, tag_trigrams
from xproj.formats.storage.files import Location, absolute, expand
from xproj.pipeline.inputs.treebanks import read_tagged, shared_tag_set
from xproj.pipeline.methods import checked_sources, needs_of
from xproj.pipeline.sources.prepared import standings
from xproj.pipeline.store import Store


def ranked_candidates(config: Config, cache: Location | None) -> list[dict[str, Any]]:
    """A row for each target and candidate. Of many targets, one that fails gets a warning."""
    if not (config.has_candidates and config.bitext):
        cure = "Give [[bitext]], put `each` under [treebanks], and leave `sources` out."
        raise InputError("the config has no candidates to choose from", cure)
    rows = []
    with TemporaryDirectory(prefix="xproj-") as scratch:
        store = Store(absolute(cache or scratch))
        sources = checked_sources(store, config)
        for target in config.targets or [config.target]:
            try:
                own = config.of_target(target) if config.targets else config
                ranking = standings(needs_of(store, own, sources).sources)
            except InputError as error:
                if not config.targets:
                    raise
                warn(f"{target}: {error}")
                continue
            rows += [{"target": target, "source": code, **each} for code, each in ranking.items()]
    return rows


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
