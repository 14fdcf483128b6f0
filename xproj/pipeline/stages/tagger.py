"""A language's tagger: from tagged text, a saved model, or the sources' votes."""

from math import ceil

from xproj.base.arrays import Stored
from xproj.base.errors import InputError
from xproj.formats.tables.table import Table
from xproj.formats.treebanks.conllu import load_conllu
from xproj.pipeline.inputs.languages import saved_model, training_files
from xproj.pipeline.run import Run
from xproj.pipeline.stages.model_part import learnt_part
from xproj.projection.tag_constraints import TagDictionary, vary_punctuation
from xproj.spark.models import ModelFile
from xproj.tagger.training import train_tagger
from xproj.trees.corpus import in_memory
from xproj.trees.sentences import Sentences

_MOST_VOTED_SENTENCES = 100_000


def learnt_tagger(run: Run, language: str) -> ModelFile:
    if saved := saved_model(run.config, language):
        return ModelFile(saved, run.fingerprints.of(saved))
    files = training_files(run.config, language)

    def learn() -> Stored:
        return train_tagger(in_memory(load_conllu(files, trees=False))).to_stored()

    return learnt_part(run, "tagger", language, learn, text=files)


def tagger_from_votes(run: Run, votes: Table) -> ModelFile:
    def learn() -> Stored:
        sample = votes.corpus()[:: ceil(len(votes) / _MOST_VOTED_SENTENCES)]
        blocks = [vary_punctuation(shard.load()) for shard in sample]
        dictionary, corpus = TagDictionary.of(blocks), in_memory(Sentences.concat(blocks))
        if not len(dictionary.forms):
            cause = f"no link carried a tag to {run.config.target}"
            raise InputError(cause, "Give more parallel text, or tagged text under [tagger].")
        return train_tagger(corpus, allowed=dictionary.allowed).to_stored()

    return learnt_part(run, "tagger", run.config.target, learn, votes=votes)
