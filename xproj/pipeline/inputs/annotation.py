"""What a speaker has given: the gold sentences of [sample], and the words of [wordlist]."""

from typing import NamedTuple

from xproj.config.usage import learns_from_sample
from xproj.formats.lexicons.tag_list import read_tag_list
from xproj.pipeline.inputs.sample import gold_sample
from xproj.pipeline.run import Run
from xproj.projection.filters import attached
from xproj.projection.tag_rule import UDT_OF_UD
from xproj.tagger.listed import TagList
from xproj.trees.morphology import Analysis
from xproj.trees.sentences import Sentences
from xproj.trees.tags import TagSet


class Annotation(NamedTuple):
    sample: Analysis | None
    listed: TagList
    unanswered: list[str]  # words of the list that were left blank

    def __bool__(self) -> bool:
        return self.sample is not None or bool(self.listed)

    @property
    def trees(self) -> list[Sentences]:
        """The sample's sentences that have arcs, as one batch or none."""
        if self.sample is None:
            return []
        trees = self.sample.trees.take(attached(self.sample.trees) > 0)
        return [trees] if len(trees) else []

    def in_tag_set(self, tag_set: TagSet | None) -> "Annotation":
        """A word list is read as UD."""
        if tag_set != "udt":
            return self
        pairs = ((word, UDT_OF_UD.get(tag, tag)) for word, tag in self.listed.pairs())
        return self._replace(listed=TagList.of(pairs))


def annotation_of(run: Run) -> Annotation:
    """Call it first, so that a fault in either shows before any long work."""
    files = run.config.wordlist.file
    run.fingerprints.of(files)  # so that the run's record names them
    entries = [entry for file in files for entry in read_tag_list(file)]
    listed = TagList.of((word, tag) for word, tags in entries for tag in tags)
    if files and not listed:
        run.warn(f"{files[0]}: no word has a tag in the second column, so it teaches nothing")
    sample = gold_sample(run) if learns_from_sample(run.config) else None
    return Annotation(sample, listed, [word for word, tags in entries if not tags])
