"""Records with named fields, as rows under a header: JSON Lines, a JSON array, and Parquet.

A nested field goes by its last name, so Hugging Face's {"translation": {"en": ...}} gives `en`.
"""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

import pyarrow as pa

from xproj.formats.bitext.columns import Titles, has_header
from xproj.formats.bitext.rows import Cells
from xproj.formats.scripture.nested import flat_verses, is_nested
from xproj.formats.scripture.verse_lines import leading_reference
from xproj.formats.storage.folders import visible_files
from xproj.formats.tables.table import open_parquet
from xproj.formats.text.opened import Opened

MOST_ARRAY_CHARACTERS = 100_000_000
_NO_JSON = re.compile(r"(?m)^(```|//).*")  # Markdown's fence, or a comment
_LOOKED_AT, _BATCH_ROWS, _MOST_GROUP_BYTES = 1000, 2000, 2_000_000_000


def is_json(file: Opened) -> bool:
    return bool(re.match(r'(\[\s*)?\{\s*"[^"\n]*"\s*:', _opening(file)))


def is_parquet_table(file: Opened) -> bool:
    if file.members:
        return file.is_folder and any(name.endswith(".parquet") for name in file.members)
    return not file.is_folder and file.head.startswith(b"PAR1\x15")


def json_cells(file: Opened, titles: Titles) -> Cells:
    """Of a whole document, a record's number stands for its line."""
    sample = [line for line in file.sample if not _NO_JSON.match(line)]
    if _opening(file).startswith("[") or len(sample) < 2 or not sample[0].rstrip().endswith("}"):
        document = _parsed(_NO_JSON.sub("", file.whole_text(MOST_ARRAY_CHARACTERS)), file, 0)
        return _as_rows(enumerate(_records(document), 1), file, titles)
    lines = ((n, line) for n, line in enumerate(file.lines(), 1) if _NO_JSON.sub("", line).strip())
    records = ((n, each) for n, line in lines for each in _records(_parsed(line, file, n - 1)))
    return _as_rows(records, file, titles)


def _opening(file: Opened) -> str:
    return _NO_JSON.sub("", file.start).lstrip()


def _records(document: Any) -> Iterator[Any]:
    for place, value in enumerate(document if isinstance(document, list) else [document], 1):
        if is_nested(value):
            yield from flat_verses(value, place)
        elif isinstance(value, dict) and value and all(map(leading_reference, islice(value, 3))):
            yield from ({"id": name, "text": text} for name, text in value.items())
        else:
            yield value


def parquet_cells(file: Opened, titles: Titles) -> Cells:
    """A row's number stands for its line."""

    def records() -> Iterator[Any]:
        for part in visible_files(file.path):
            with open_parquet(part) as parquet:
                groups = map(parquet.metadata.row_group, range(parquet.num_row_groups))
                if any(group.total_byte_size > _MOST_GROUP_BYTES for group in groups):
                    cause = f"a row group may unpack to {_MOST_GROUP_BYTES:,} bytes"
                    raise file.fault(cause, "Write it with smaller row groups.")
                try:
                    for batch in parquet.iter_batches(_BATCH_ROWS):
                        yield from batch.to_pylist()
                except (pa.ArrowException, OSError, ValueError) as error:
                    raise file.fault(
                        f"the Parquet file is damaged ({error})", "Copy it again."
                    ) from None

    return _as_rows(enumerate(records(), 1), file, titles)


def _parsed(text: str, file: Opened, lines_before: int) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        cause = f"this is not JSON ({getattr(error, 'msg', 'it is nested too deeply')})"
        cure = "Give JSON Lines, with one object on each line, or one array of objects."
        raise file.fault(cause, cure, lines_before + getattr(error, "lineno", 1)) from None


def _fields(record: Any, depth: int = 3) -> Iterator[tuple[str, str]]:
    if isinstance(record, list) and all(isinstance(each, tuple) for each in record):
        record = dict(record)  # a Parquet map
    if not isinstance(record, dict) or not depth:
        return
    codes, texts = record.get("language"), record.get("translation")
    if isinstance(codes, list) and isinstance(texts, list):  # TranslationVariableLanguages
        record = dict(zip(codes[::-1], texts[::-1], strict=False))
    for name, value in record.items():
        if isinstance(value, dict | list):
            yield from _fields(value, depth - 1)
        else:
            yield str(name), "" if value is None else str(value).encode(errors="replace").decode()


def _as_rows(records: Iterable[tuple[int, Any]], file: Opened, titles: Titles) -> Cells:
    """The header comes first, as line 0."""
    flat = ((line, dict(_fields(record))) for line, record in records)
    opening, size = [], 0
    for record in islice(flat, _LOOKED_AT):
        opening.append(record)
        if (size := size + sum(map(len, record[1].values()))) > MOST_ARRAY_CHARACTERS // 5:
            break
    header = list(dict.fromkeys(name for _, fields in opening for name in fields))
    if len(titles) > 1 and not has_header([(0, header)], titles):
        cause = f"its fields ({', '.join(header[:8])}) do not name {' and '.join(titles)}"
        raise file.fault(
            cause, f'Say which is which: columns = {{ {next(iter(titles))} = "FIELD", ... }}.'
        )
    yield 0, header
    for line, fields in chain(opening, flat):
        yield line, [fields.get(name, "") for name in header]
