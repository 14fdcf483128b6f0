"""Tokenise, tag and parse the sources' text. Scripture goes by the book, as targets ask for it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from xproj.config.root import Config
from xproj.config.usage import is_read
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.tokens import TOKENS
from xproj.formats.tables.table import Table
from xproj.pipeline.corpus.text import Text
from xproj.pipeline.corpus.tokens import TEXT_COLUMNS, tokenise
from xproj.pipeline.encoder.choice import chosen_encoder
from xproj.pipeline.engine.cache import Stage
from xproj.pipeline.models.files import ModelFile, parser_in, tagger_in
from xproj.pipeline.models.tagger import learnt_tagger
from xproj.pipeline.sources.models import source_analyser, source_parser
from xproj.pipeline.sources.prepared import Books, ParsedBook, PreparedSource, Sources
from xproj.pipeline.sources.taught import taught_trees
from xproj.pipeline.store import Store
from xproj.shards.tasks import Output, work_on_shard
from xproj.trees.sentences import Sentences

_STEPS = ("tokenise", "tag", "parse")


def parse_sources(store: Store, config: Config, sources: Sources, wanted: Books) -> Sources:
    """A source that no target wants is not even trained."""
    steps = _STEPS.index(store.until) + 1 if store.until in _STEPS else len(_STEPS)
    encoder = chosen_encoder(config.encoder) if is_read(config, "encoder") and steps > 1 else None
    taught = taught_trees(store, encoder, sources, config.parser.seed) if encoder else {}
    has_features = is_read(config, "consensus") and config.consensus.features and not store.until

    def prepared(code: str) -> PreparedSource:
        source, files = sources[code], config.treebanks.get(code, ())
        books = {
            number: [book for book in text.layout.books if (code, number, book) in wanted]
            for number, text in source.texts.items()
        }
        if config.bitext and code not in config.annotated and not any(books.values()):
            return source
        analyser: ModelFile | None
        if saved := config.models.get(code):
            analyser = ModelFile(saved, store.fingerprints.of(saved))
            models = [analyser] * (steps - 1)
        else:
            analyser = source_analyser(store, code, files) if has_features else None
            models = trained(code, source.treebank) if source.texts and source.treebank else []
        parses = {
            number: _parsed(store, source.texts[number], own, [source.tokenisers[number], *models])
            for number, own in books.items()
            if own
        }
        return replace(source, parses=parses, analyser=analyser)

    def trained(code: str, treebank: Table) -> list[ModelFile]:
        files, more, models = config.treebanks[code], taught.get(code), []
        if steps > 1:
            models.append(learnt_tagger(store, code, files, more))
        if steps > 2:
            models.append(source_parser(store, code, treebank, config.source_parser, more))
        return models

    return store.each(prepared, sources, store.cores)


def _parsed(
    store: Store, text: Text, books: list[str], models: list[ModelFile]
) -> dict[str, ParsedBook]:
    """`models` are a tokeniser, and as far as the run goes a tagger and a parser."""
    name, table = f"{_STEPS[len(models) - 1]}-{text.language}", text.table.only(*TEXT_COLUMNS)

    def build(book: str, folder: str) -> None:
        of_book = pc.field("book") == book if book else pc.field("book").is_null()
        rows = table.rows_of(table.read(["sentence_id"], of_book)[0].to_numpy())
        work_on_shard(lambda each: _parse(each, text.language, models), folder, 0, {"text": rows})

    parts: Mapping[str, Stage[Any]]
    if text.layout.books == ("",):
        whole = store.sharded(name, _parse, {"text": table}, language=text.language, models=models)
        parts = {"": whole}
    else:
        parts = store.in_parts(name, build, books, text=table, models=models)
    contract = ANNOTATED if models[1:] else TOKENS
    return {book: ParsedBook(s.table(contract), s.table(REJECTS)) for book, s in parts.items()}


def _parse(rows: dict[str, pa.Table], language: str, models: list[ModelFile]) -> Output:
    tables = dict(tokenise(rows, language, models[0]).tables)
    tables[REJECTS] = REJECTS.rows(tables[REJECTS]).drop_columns("sentence_id")  # not the target's
    if models[1:] and len(tokens := TOKENS.rows(tables.pop(TOKENS))):
        tagged = tagger_in(models[1]).tag(Sentences.from_arrow(tokens))
        tables[ANNOTATED] = (
            parser_in(models[2]).parse(tagged) if models[2:] else tagged
        ).to_arrow()
    return Output(tables)
