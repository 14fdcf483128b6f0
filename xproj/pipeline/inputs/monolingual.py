"""The text of [monolingual], sampled to a bounded size as it streams by."""

from collections.abc import Iterator, Sequence
from itertools import chain

from xproj.base.errors import InputError
from xproj.config.root import Config
from xproj.config.usage import training_inputs
from xproj.formats.bitext.lines import composed_and_cleaned, is_known_markup
from xproj.formats.bitext.rows import Reading
from xproj.formats.bitext.side import format_of_side, open_side, units_of
from xproj.formats.text.paragraphs import read_paragraphs
from xproj.tokeniser.scripts import require_spaces
from xproj.trees.corpus import thinned_out


def monolingual_files(config: Config) -> list[str]:
    return training_inputs(config).get("monolingual.text", [])


def monolingual_sample(files: Sequence[str], language: str, characters: int) -> list[str]:
    """Evenly spaced paragraphs, of at least half so many characters if there are that many."""
    paragraphs = (each for path in files for each in _checked(path, language))
    return thinned_out(paragraphs, len, characters)[0]


def _checked(path: str, language: str) -> Iterator[str]:
    paragraphs = filter(str.strip, _paragraphs(path, language))
    if (first := next(paragraphs, None)) is None:
        raise InputError("the file has no text", "Take it out of [monolingual].", path)
    require_spaces(first, path)
    return chain([first], paragraphs)


def _paragraphs(path: str, language: str) -> Iterator[str]:
    """Scripture and tables have readers that leave out all but the text."""
    file = open_side(path, language, reading := Reading())
    name = format_of_side(file, language, reading)
    if name == "lines" and not any(map(is_known_markup, file.sample)):
        return read_paragraphs(file)
    return (composed_and_cleaned(u.text) or "" for u in units_of(file, language, name, reading))
