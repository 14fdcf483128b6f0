"""A bilingual word list: on each line a word, its translation and perhaps a weight."""

import math
import re

import numpy as np
import pyarrow as pa

from xproj.base.errors import InputError
from xproj.formats.storage.files import Location
from xproj.formats.text.decoding import read_lines, split_tokens
from xproj.translation.lexicon import Lexicon

_SPREADSHEET_QUOTES = re.compile(r'^"(.+)"$')
_CURE = "Give WORD TRANSLATION, or WORD TRANSLATION WEIGHT, with tabs or spaces between."


def read_word_list(path: Location, encoding: str | None = None) -> Lexicon:
    """Entries of several words, which only tabs can set apart, are skipped."""
    words, translations, weights = [], [], []
    for number, line in enumerate(read_lines(path, encoding), 1):
        if not line.strip() or line.startswith("# "):
            continue
        cells = _cells(line)
        weight = _number(cells[2]) if len(cells) == 3 else 1.0
        if len(cells) not in (2, 3) or not all(cells) or not 0 <= weight < math.inf:
            raise InputError(f"{line[:60]!r} is not an entry of a word list", _CURE, path, number)
        if weight and " " not in cells[0] + cells[1]:
            words.append(cells[0])
            translations.append(cells[1])
            weights.append(weight)
    if not words:
        raise InputError("the word list has no entry of single words", _CURE, path)
    return Lexicon.of(pa.array(words), pa.array(translations), np.array(weights))


def _cells(line: str) -> list[str]:
    cells = line.strip().split("\t") if "\t" in line else split_tokens(line)
    return [_SPREADSHEET_QUOTES.sub(r"\1", cell.strip()) for cell in cells]


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan
