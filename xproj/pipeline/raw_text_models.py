"""Each language's tokeniser, tagger and parser: learnt on the driver, or from a saved model."""

from collections.abc import Callable
from itertools import chain
from math import ceil
from typing import Any

import pyarrow as pa

from xproj.arrays import Stored
from xproj.config.root import Config
from xproj.errors import InputError
from xproj.formats.conllu import load_conllu
from xproj.formats.conllu_tokens import read_tokens
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.files import join
from xproj.formats.model_file import write_parts
from xproj.formats.tables import Table, write_table
from xproj.model import load_model
from xproj.pipeline.run import Run
from xproj.pipeline.stages import Stage
from xproj.pipeline.training import train
from xproj.projection.tag_constraints import TagDictionary, vary_punctuation
from xproj.spark.models import ModelFile
from xproj.tagger.training import jackknife, train_tagger
from xproj.tokeniser.learning import learn_tokeniser
from xproj.tokeniser.tokeniser import Tokeniser
from xproj.trees.corpus import in_memory
from xproj.trees.projectivity import well_formed
from xproj.trees.sentences import Sentences

_MOST_VOTED_SENTENCES = 100_000


def training_files(config: Config, language: str) -> tuple[str, ...]:
    """Of the target only [tagger] is read, even if [treebanks] or [models] lists it."""
    return config.tagger.train if language == config.target else config.treebanks.get(language, ())


def saved_model(config: Config, language: str) -> str | None:
    return None if language == config.target else config.models.get(language)


def tokeniser(run: Run, language: str) -> ModelFile:
    files, saved = training_files(run.config, language), saved_model(run.config, language)

    def learn() -> Stored:
        if saved:
            return (load_model(saved).tokeniser or Tokeniser(language)).to_stored()
        return learn_tokeniser(language, chain.from_iterable(map(read_tokens, files))).to_stored()

    return _learnt(run, "tokeniser", language, learn, text=saved or files)


def tagger(run: Run, language: str) -> ModelFile:
    if saved := saved_model(run.config, language):
        return ModelFile(saved, run.fingerprints.of(saved))
    files = training_files(run.config, language)

    def learn() -> Stored:
        return train_tagger(in_memory(load_conllu(files, trees=False))).to_stored()

    return _learnt(run, "tagger", language, learn, text=files)


def tagger_from_votes(run: Run, votes: Table) -> ModelFile:
    def learn() -> Stored:
        sample = votes.corpus()[:: ceil(len(votes) / _MOST_VOTED_SENTENCES)]
        blocks = [vary_punctuation(shard.load()) for shard in sample]
        dictionary, corpus = TagDictionary.of(blocks), in_memory(Sentences.concat(blocks))
        if not len(dictionary.forms):
            cause = f"no link carried a tag to {run.config.target}"
            raise InputError(cause, "Give more parallel text, or tagged text under [tagger].")
        return train_tagger(corpus, allowed=dictionary.allowed).to_stored()

    return _learnt(run, "tagger", run.config.target, learn, votes=votes)


def jackknifed(run: Run, language: str) -> Stage:
    """A source's treebank with predicted tags, as its parser will meet, and without bad trees."""
    files = training_files(run.config, language)

    def build(folder: str) -> dict[str, Any]:
        treebank = jackknife(load_conllu(files))
        sound = well_formed(treebank.heads, treebank.offsets)
        write_table(folder, ANNOTATED, [treebank.take(sound).to_arrow()])
        if sound.all():
            return {}
        fault = {"language": language, "reason": "bad_source_tree"}
        rejects = [fault | {"text": " ".join(bad.forms)} for bad in treebank.take(~sound)]
        write_table(folder, REJECTS, [pa.Table.from_pylist(rejects, REJECTS.schema)])
        warning = (
            f"{len(rejects):,} of the {len(treebank):,} trees given for {language} have a cycle "
            f"or a head out of range, and are set aside; the first is sentence {sound.argmin() + 1}"
        )
        return {"warnings": [warning]}

    return run.stage(f"jackknife-{language}", build, treebank=files)


def parser(run: Run, language: str) -> ModelFile:
    if saved := saved_model(run.config, language):
        return ModelFile(saved, run.fingerprints.of(saved))
    treebank = jackknifed(run, language).table(ANNOTATED)
    return train(run, f"parser-{language}", treebank, run.config.source_parser, dev=())


def _learnt(
    run: Run, part: str, language: str, learn: Callable[[], Stored], **dependencies: Any
) -> ModelFile:
    def build(folder: str) -> None:
        write_parts(join(folder, f"{part}.model"), {part: learn()})

    stage = run.stage(f"{part}-{language}", build, **dependencies)
    return ModelFile(stage.path(f"{part}.model"), stage.key)
