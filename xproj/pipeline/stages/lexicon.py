"""A source's words with their translations, as the links give them."""

from xproj.pipeline.inputs.corpus_samples import linked_pairs
from xproj.pipeline.parallel import Parallel
from xproj.pipeline.run import Run
from xproj.projection.arcs import one_to_one
from xproj.translation.lexicon import Lexicon


def learnt_lexicon(run: Run, parallel: Parallel, source: str) -> Lexicon:
    """From the source's one-to-one links to the target."""
    batches = linked_pairs(parallel, source, "intersection", run.config.translate.pairs)
    return Lexicon.merged(
        Lexicon.from_links(theirs, ours, one_to_one(links, theirs, ours))
        for theirs, ours, links in batches
    )
