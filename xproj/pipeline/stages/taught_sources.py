"""Better taggers and parsers for sources with small treebanks: the head parses their own text."""

from typing import NamedTuple

from xproj.base.arrays import Stored
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.table import Table, write_table
from xproj.formats.treebanks.conllu import load_conllu
from xproj.pipeline.inputs.encoder import ChosenEncoder
from xproj.pipeline.inputs.treebanks import read_trees
from xproj.pipeline.run import Run
from xproj.pipeline.stages.encoded_target import chosen_words
from xproj.pipeline.stages.heads import TrainedHead, source_head
from xproj.pipeline.stages.jackknifed_treebank import jackknifed
from xproj.pipeline.stages.model_part import learnt_part
from xproj.pipeline.stages.parser import train
from xproj.pipeline.stages.vectors import EncodedText, encoded
from xproj.spark.models import ModelFile
from xproj.tagger.training import train_tagger
from xproj.trees.corpus import in_memory
from xproj.trees.tags import TagSet

_LARGE_TREEBANK = 100_000  # words


class SourceModels(NamedTuple):
    tagger: ModelFile
    parser: ModelFile


def taught_sources(
    run: Run,
    encoder: ChosenEncoder,
    tokens: dict[str, Table],
    tag_set: TagSet | None,
    has_own_tags: bool,
) -> dict[str, SourceModels]:
    config, words = run.config, run.config.encoder.source_words
    if not words:
        return {}
    files = {code: config.treebanks[code] for code in config.sources if config.treebanks.get(code)}
    treebanks = {code: read_trees(run, each, None).sentences for code, each in files.items()}
    small = [c for c, trees in treebanks.items() if c in tokens and trees.words < _LARGE_TREEBANK]
    if not small:
        return {}
    trained, models = source_head(run, encoder, treebanks, tag_set, has_own_tags), {}
    for code in small:
        text = encoded(run, encoder, code, chosen_words(tokens[code], words))
        trees = _parsed(run, code, trained, text, list(treebanks).index(code) + 1)
        data = [jackknifed(run, code).table(ANNOTATED), trees]
        parser = train(run, f"parser-{code}", data, config.source_parser, dev=())
        models[code] = SourceModels(_tagger(run, code, trees), parser)
    return models


def _parsed(run: Run, code: str, trained: TrainedHead, text: EncodedText, treebank: int) -> Table:
    def build(folder: str) -> None:
        trees = trained.head().predict(text.embedded(treebank=treebank), threads=run.threads).trees
        write_table(folder, ANNOTATED, [trees.to_arrow()])

    inputs = {"head": trained.file, "text": text, "treebank": treebank}
    return run.stage(f"teach-{code}", build, **inputs).table(ANNOTATED)


def _tagger(run: Run, code: str, trees: Table) -> ModelFile:
    files = run.config.treebanks[code]

    def learn() -> Stored:
        gold = in_memory(load_conllu(files, trees=False))
        return train_tagger([*gold, *trees.corpus()]).to_stored()

    return learnt_part(run, "tagger", code, learn, text=files, taught=trees)
