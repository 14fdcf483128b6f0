"""The text that `parse` and `suggest` are given: CoNLL-U, prose, or whatever `run` reads."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from xproj.base.errors import InputError
from xproj.formats.bitext.lines import composed_and_cleaned, is_known_markup
from xproj.formats.bitext.readers import READERS, format_by_bytes, format_by_lines
from xproj.formats.bitext.rows import Reading
from xproj.formats.bitext.side import open_side, reference_of, units_of
from xproj.formats.storage.files import Location
from xproj.formats.text.decoding import MAX_LINE_CHARACTERS
from xproj.formats.text.markup import seems_by_lines, seems_by_start
from xproj.formats.text.opened import Opened
from xproj.formats.text.plain import CURE, TextBlock, paragraphs, sentence_a_line
from xproj.formats.text.units import Unit
from xproj.formats.treebanks.dialects import is_tagged_text
from xproj.tokeniser.scripts import may_be_unspaced, require_spaces
from xproj.tokeniser.tokeniser import Tokeniser

_PLAIN = ("text", "lines", "tokens")
_CONLL_NAME = re.compile(r"\.conll[ux]?(\.(gz|bz2|xz|zst))?$", re.IGNORECASE)
_BLOCK_CHARACTERS = 500_000
_MARKED_UP = "lines with markup"  # Europarl's or WMT's


class Named(NamedTuple):
    """Sentences, and if they have references each one's `sent_id` and reference."""

    block: TextBlock
    names: list[tuple[str, str]] | None = None


@dataclass(frozen=True)
class GivenText:
    file: Opened
    form: str  # conllu, one of `_PLAIN`, or a reader's name
    language: str
    reading: Reading
    is_guessed: bool

    @classmethod
    def at(
        cls,
        path: Location,
        form: str,
        language: str | None,
        encoding: str | None = None,
        column: str | None = None,
    ) -> "GivenText":
        if form not in (forms := dict.fromkeys(("auto", "conllu", *_PLAIN, *READERS))):
            raise InputError(f"there is no --format `{form}`", f"Choose from {', '.join(forms)}.")
        language = language or "und"
        reading = Reading(encoding, columns={language: column} if column else {})
        file = open_side(path, language, reading)
        if is_guessed := form == "auto":
            with file.not_waiting():
                form = _told_by_content(file, language, column)
        return cls(file, form, language, reading, is_guessed)

    def sentences(self, tokeniser: Tokeniser) -> Iterator[Named]:
        """Of any form but CoNLL-U."""
        blocks, path = self.file.blocks, self.file.path
        if self.form == "text":
            return map(Named, paragraphs(blocks(), path, tokeniser))
        if self.form in _PLAIN:
            cutter = tokeniser if self.form == "lines" else None
            return map(Named, sentence_a_line(blocks(), path, cutter))
        reader = "lines" if self.form == _MARKED_UP else self.form
        units = units_of(self.file, self.language, reader, self.reading)
        # A linguist has said where each sentence ends.
        return _of_units(units, path, tokeniser, split=READERS[reader].phrases is None)


def _told_by_content(file: Opened, language: str, column: str | None) -> str:
    titles = {language: column}
    if form := format_by_bytes(file, titles):
        return form
    if not (seems := seems_by_start(file)):
        if _is_conllu(opening := file.sample, file.path):
            return "conllu"
        seems = seems_by_lines(["" if is_known_markup(line) else line for line in opening])
    if seems:
        cure = "Save it as plain text; or, if it is prose, give --format text."
        raise file.fault(f"this seems to be {seems}", cure)
    if (form := format_by_lines(file, titles)) != "lines":
        return form
    if column and any("|||" in line for line in opening):
        return "bars"
    has_tabs = sum("\t" in each.strip() for each in opening) > max(2, 0.8 * len(opening))
    if column and not any("\t" in line for line in opening):
        raise file.fault("this has no columns", "Leave out --column, or give --format csv.")
    if has_tabs and not column:
        cure = "Give the text's title or number as --column; or, if it is prose, --format text."
        raise file.fault("this seems to be a table, with tabs between columns", cure)
    return "tsv" if column else _MARKED_UP if any(map(is_known_markup, opening)) else "text"


def _is_conllu(opening: list[str], path: Location) -> bool:
    line = next((line for line in opening if not line.startswith("#")), "")
    # Broken CoNLL-U must get its error, and not be parsed as prose.
    cells = re.split(r"[\s,;]+", line.strip())
    has_columns = (line.count("\t") >= 7 and any(map(str.isdigit, line))) or (
        len(cells) >= 6 and cells.count("_") >= 2
    )
    is_dialect = is_tagged_text(opening) or any("global.columns" in each for each in opening[:1])
    return has_columns or is_dialect or bool(_CONLL_NAME.search(os.fspath(path)))


def _of_units(
    units: Iterable[Unit], path: Location, tokeniser: Tokeniser, split: bool
) -> Iterator[Named]:
    uses: Counter[str] = Counter()
    count = 0
    for some in _in_blocks(_whole(units, path)):
        for unit in (unit for unit in some if may_be_unspaced(unit.text)):
            require_spaces(unit.text, path, unit.line, CURE, tokeniser.cutter.separators)
        batch, names = tokeniser.cut("".join(f"{unit.text}\n" for unit in some), split=split), []
        for number, place in enumerate(batch.lines.tolist(), count + 1):
            reference, name = " ".join(reference_of(some[place]).split()), str(number)
            if some[place].keys:  # UD allows neither a space nor a slash in an id
                uses[name := re.sub(r"[\s/]+", "_", reference)] += 1
                name += f"#{uses[name]}" * (uses[name] > 1)
            names.append((name, reference))
        ids = count + np.arange(len(batch))
        yield Named(TextBlock(batch, ids, np.zeros(len(batch), np.bool_)), names)
        count += len(batch)


def _whole(units: Iterable[Unit], path: Location) -> Iterator[Unit]:
    """Each verse in one piece, cleaned as `run` does."""
    for _, run in groupby(units, lambda unit: unit.keys or object()):
        first, texts, size = None, [], 0
        for unit in run:
            first, size = first or unit, size + len(unit.text) + 1
            texts.append(composed_and_cleaned(unit.text) or "")
            if size > MAX_LINE_CHARACTERS:
                cause = f"a verse may have {MAX_LINE_CHARACTERS:,} characters"
                raise InputError(cause, "Give each line its reference.", path, first.line)
        if first and (text := " ".join(filter(None, texts))):
            yield first._replace(text=text)


def _in_blocks(units: Iterable[Unit]) -> Iterator[list[Unit]]:
    block, size = [], 0
    for unit in units:
        block.append(unit)
        if (size := size + len(unit.text)) > _BLOCK_CHARACTERS:
            yield block
            block, size = [], 0
    yield from [block] if block else []
