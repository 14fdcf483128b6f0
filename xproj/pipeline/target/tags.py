"""Tag the target's words; and the papers' tagger, which learns from the sources' majority."""

from math import ceil

import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Stored
from xproj.base.errors import InputError
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.table import Table
from xproj.pipeline.corpus.parallel import Parallel, sources_in
from xproj.pipeline.models.files import ModelFile, learnt_part, tagger_in
from xproj.pipeline.store import Store
from xproj.projection.tag_constraints import TagDictionary, vary_punctuation
from xproj.projection.tag_votes import vote_tags
from xproj.shards.tasks import Output
from xproj.tagger.training import train_tagger
from xproj.trees.corpus import in_memory
from xproj.trees.sentences import Sentences

_MOST_VOTED_SENTENCES = 100_000
_TAGGED = ["sentence_id", "forms", "tags"]


def tagged(
    store: Store, words: Table, name: str, tagger: ModelFile, given: Table | None = None
) -> Table:
    """A sentence that is in `given` keeps the tags that it has there."""
    tables = {"text": words.only("forms")} | ({"given": given.only("tags")} if given else {})
    return store.sharded(f"tag-{name}", _tag, tables, tagger=tagger).table(ANNOTATED)


def tagger_from_votes(store: Store, parallel: Parallel) -> ModelFile:
    """With type and token constraints (Täckström et al. 2013)."""
    tables = {"target": parallel.words.only("forms"), **parallel.source_tables("tags")}
    votes = store.sharded("tag_votes", _vote, tables, flipped=parallel.flipped).table(ANNOTATED)

    def learn() -> Stored:
        sample = votes.corpus()[:: ceil(len(votes) / _MOST_VOTED_SENTENCES)]
        blocks = [vary_punctuation(shard.load()) for shard in sample]
        dictionary, corpus = TagDictionary.of(blocks), in_memory(Sentences.concat(blocks))
        if not len(dictionary.forms):
            raise no_tags(parallel.language)
        return train_tagger(corpus, allowed=dictionary.allowed).to_stored()

    return learnt_part(store, "tagger", parallel.language, learn, votes=votes)


def no_tags(language: str) -> InputError:
    cure = "Give more parallel text, or tagged text under [tagger]."
    return InputError(f"no link carried a tag to {language}", cure)


def _tag(rows: dict[str, pa.Table], tagger: ModelFile) -> Output:
    words = tagger_in(tagger).tag(Sentences.from_arrow(rows["text"]))
    table = pa.table(words.to_arrow()).select(_TAGGED)
    if "given" in rows:
        tags = pc.coalesce(rows["given"]["tags"].cast(table["tags"].type), table["tags"])
        table = table.set_column(2, "tags", tags)
    return Output({ANNOTATED: table})


def _vote(rows: dict[str, pa.Table], flipped: dict[str, bool]) -> Output:
    voted = vote_tags(Sentences.from_arrow(rows["target"]), sources_in(rows, flipped).values())
    return Output({ANNOTATED: voted.to_arrow().select(_TAGGED)})
