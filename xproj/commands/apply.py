"""A model applied on Spark's executors: to files of any size, or to a DataFrame."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import pyarrow as pa

from xproj.base.errors import InputError
from xproj.base.interrupts import unmasked_interrupts
from xproj.config.sections.bitext import Bitext
from xproj.formats.contracts.parsed import PARSED
from xproj.formats.storage.files import Location, absolute, exists, expand, is_stream, join
from xproj.formats.storage.folders import copy_file, visible_files
from xproj.formats.storage.input_path import InputPath
from xproj.formats.tables.foreign import is_parquet
from xproj.model.model import read_model
from xproj.pipeline.corpus.parquet_text import column_text, given_rows
from xproj.pipeline.corpus.text import read_text
from xproj.pipeline.engine.fingerprint import Fingerprints
from xproj.pipeline.models.files import ModelFile
from xproj.pipeline.output.folder import LANGUAGES, METRICS, MODEL, STAGES, RunFolder, claimed
from xproj.pipeline.output.parsed import parse_rows, parsed_table
from xproj.pipeline.store import Store
from xproj.spark.workers import SparkWorkers

if TYPE_CHECKING:
    from xproj.spark.frames import Frame


def apply_to_files(
    model: Location,
    patterns: Sequence[str],
    out: Location,
    master: str | None = None,
    *,
    form: str | None = None,
    encoding: str | None = None,
    column: str | None = None,
    reference: str | None = None,
    confidence: bool = False,
) -> tuple[str, dict[str, int]]:
    """Leave a `parsed` table under `out`, and return its folder and counts."""
    workers, out = SparkWorkers(master), absolute(out)
    language, files = _language_of(model), _files(patterns, encoding)
    is_table = form is None and is_parquet(files[0])
    if reference and not is_table:
        raise InputError("--reference names a column of a Parquet table", "Leave it out.", files[0])
    if any(exists(join(out, name)) for name in (MODEL, METRICS, LANGUAGES)):
        raise InputError("this folder holds a run", "Give --out a new folder.", out)
    workers.check()
    with claimed(out), unmasked_interrupts():
        store, path = Store(join(out, STAGES), workers), InputPath(absolute(model))
        # The executors may not see the user's own copy.
        copy = store.stage("model", lambda folder: copy_file(path, join(folder, MODEL)), model=path)
        if is_table:
            text = column_text(store, files, column or "text", reference)
        else:
            columns = {language: column} if column else {}
            keys = {language: tuple(files), "encoding": encoding, "format": form}
            # Not validated, since it has one language.
            text = read_text(store, Bitext.model_construct(columns=columns, **keys), language).table  # type: ignore[arg-type]
        parsed = parsed_table(store, text, ModelFile(copy.path(MODEL), copy.key), confidence)
        with (folder := RunFolder(out, out)).publishing({}, language, parsed.table, workers):
            return folder.parsed(language), parsed.counts


def apply_to_frame(
    model: Location, frame: "Frame", column: str, reference: str | None, confidence: bool
) -> "Frame":
    from xproj.spark.frames import map_text

    _language_of(model)
    file = ModelFile(absolute(model), Fingerprints().of(InputPath(absolute(model))))
    return map_text(frame, column, reference, partial(_parsed, file, confidence), PARSED.schema)


def _parsed(model: ModelFile, confidence: bool, rows: pa.Table) -> pa.Table:
    return parse_rows({"text": given_rows(rows)}, model, confidence).tables[PARSED]


def _language_of(path: Location) -> str:
    if (model := read_model(path)).tagger is None:
        cure = "Build the model with tagged text of its language."
        raise InputError("the model has no tagger, so it cannot parse plain text", cure, path)
    return str(model.info.get("language") or "und")


def _files(patterns: Sequence[str], encoding: str | None) -> list[InputPath]:
    files = [file for each in patterns for path in expand(each) for file in visible_files(path)]
    if not files:
        raise InputError("the folder is empty", "Give a table, or files of text.", patterns[0])
    for pipe in (file for file in files if file == "-" or is_stream(file)):
        raise InputError("executors cannot read a pipe", "Give a file, or use `xproj parse`.", pipe)
    return [InputPath(absolute(file)).read_as(encoding) for file in files]
