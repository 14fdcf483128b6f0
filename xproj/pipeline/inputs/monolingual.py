"""The text of [monolingual], sampled to a bounded size as it streams by."""

from collections.abc import Iterator, Sequence

from xproj.base.errors import InputError
from xproj.config.root import Config
from xproj.config.usage import training_inputs
from xproj.formats.bitext.readers import READERS, format_of
from xproj.formats.text.decoding import spaced
from xproj.formats.text.opened import Opened
from xproj.formats.text.paragraphs import read_paragraphs
from xproj.tokeniser.scripts import require_spaces


def monolingual_files(config: Config) -> list[str]:
    return training_inputs(config).get("monolingual.text", [])


def monolingual_sample(files: Sequence[str], language: str, characters: int) -> list[str]:
    """Evenly spaced paragraphs, of at least half so many characters if there are that many."""
    kept, size, stride, seen = list[str](), 0, 1, 0
    for path in files:
        before = seen
        for paragraph in filter(str.strip, _paragraphs(Opened(path), language)):
            if seen == before:
                require_spaces(paragraph, path)
            if seen % stride == 0:
                kept.append(paragraph)
                size += len(paragraph)
            seen += 1
            if size > characters and len(kept) > 1:
                kept, stride = kept[::2], 2 * stride
                size = sum(map(len, kept))
        if seen == before:
            raise InputError("the file has no text", "Take it out of [monolingual].", path)
    return kept


def _paragraphs(file: Opened, language: str) -> Iterator[str]:
    """Scripture and tables have readers that leave out all but the text."""
    titles = {language: None}
    name = format_of(file, titles)
    if name == "lines":
        return read_paragraphs(file)
    if (read := READERS[name].one_language) is None:
        raise file.fault(f"this is {READERS[name].title}", "Give it as a [[bitext]].")
    return (spaced(unit.text) for unit in read(file, titles))
