"""Each source's profile, for the targets to choose by; and the sources in another scheme."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.progress import warn
from xproj.choice.ranking import Profile
from xproj.choice.treebanks import ArcKinds, in_other_schemes, soundness
from xproj.pipeline.sources.prepared import PreparedSource, Sources
from xproj.pipeline.store import Store
from xproj.projection.source_weights import arc_counts
from xproj.spelling.likeness import plain_words, trigrams
from xproj.trees.sentences import Sentences

_ROWS = 1000
_USUAL = 0.75  # the coverage and the soundness of a saved model, whose treebank is not at hand


@dataclass(frozen=True)
class _Counts:
    trigrams: list[float]
    coverage: float
    arcs: list[tuple[str, int, int, int]]


def profiled(store: Store, sources: Sources, are_candidates: bool) -> Sources:
    """A candidate in another scheme is left out. A named source is the user's choice."""
    counts = store.each(lambda code: _counts(store, code, sources[code]), sources, store.cores)
    kinds = {c: ArcKinds(each.arcs, sources[c].tag_set) for c, each in counts.items() if each.arcs}
    for code in in_other_schemes(kinds):
        cause = f"the treebank of {code} is in another annotation scheme than the other sources'"
        if are_candidates:
            warn(f"{cause}, so it is left out")
            del kinds[code], counts[code]
        else:
            warn(f"{cause}; take it out of `sources`")
    sound = soundness(kinds)
    return {
        code: replace(
            sources[code],
            profile=Profile(
                np.array(each.trigrams, np.float32), each.coverage, sound.get(code, _USUAL)
            ),
        )
        for code, each in counts.items()
    }


def _counts(store: Store, code: str, source: PreparedSource) -> _Counts:
    treebank, tables = source.treebank, [each.table.only("text") for each in source.texts.values()]

    def build(folder: str) -> _Counts:
        chunks = (
            c for table in tables for rows in table.spread(_ROWS) for c in rows["text"].chunks
        )
        text = pa.chunked_array(chunks, pa.string()).combine_chunks()
        if treebank is None:
            return _Counts(trigrams(text).tolist(), _USUAL, [])
        trees: Sentences = treebank.sentences()
        known = pc.is_in(plain_words(text).forms, plain_words(trees.forms.unique()).forms)
        arcs = [(*kind, count) for kind, count in sorted(arc_counts(trees).items())]
        return _Counts(trigrams(trees.forms).tolist(), known.true_count / (len(known) + 1), arcs)

    return store.stage_with(_Counts, f"profile-{code}", build, treebank=treebank, text=tables).facts
