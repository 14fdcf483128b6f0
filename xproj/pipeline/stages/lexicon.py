"""A source's words with their translations, as the links give them."""

from xproj.pipeline.inputs.corpus_samples import linked_pairs
from xproj.pipeline.parallel import Parallel
from xproj.pipeline.run import Run
from xproj.projection.arcs import one_to_one
from xproj.projection.tag_rule import compatible_tags
from xproj.translation.lexicon import Lexicon
from xproj.trees.links import Links
from xproj.trees.sentences import Sentences


def learnt_lexicon(run: Run, parallel: Parallel, source: str, same_tags: bool = False) -> Lexicon:
    """From the source's one-to-one links to the target; or only those between like tags."""

    def of_batch(theirs: Sentences, ours: Sentences, links: Links) -> Lexicon:
        links = one_to_one(links, theirs, ours)
        if same_tags:
            one, other = links.words(theirs.offsets, ours.offsets)
            links = links.only(
                compatible_tags("strict")[theirs.tag_codes[one], ours.tag_codes[other]]
            )
        return Lexicon.from_links(theirs, ours, links)

    batches = linked_pairs(parallel, source, "intersection", run.config.translate.pairs)
    return Lexicon.merged(of_batch(*batch) for batch in batches)
