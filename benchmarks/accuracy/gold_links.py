"""The five gold word alignments, each in its own format, read into one shape."""

from pathlib import Path
from typing import NamedTuple

from xproj.formats.bitext import read_bitext
from xproj.formats.links.reading import read_links
from xproj.formats.text.decoding import split_tokens
from xproj.trees.links import Links

# name: the first language's text, the second's, the links, whether they count from 1
_FILES = {
    "de-en": ("de-en.de", "de-en.en", "de-en.talp", True),
    "en-es": ("en-es.tsv", "en-es.tsv", "en-es.tsv", False),
    "en-fr": ("en-fr.txt", "en-fr.txt", "en-fr.talp", True),
    "en-it": ("en-it.tsv", "en-it.tsv", "en-it.tsv", False),
    "en-sv": ("en-sv.en", "en-sv.sv", "en-sv.naacl", True),
}


class GoldLinks(NamedTuple):
    first: list[list[str]]
    second: list[list[str]]
    sure: Links
    possible: Links  # with the sure ones


def gold_sets(data: Path) -> dict[str, GoldLinks]:
    sets = {}
    for name, (*texts, links, one_based) in _FILES.items():
        folder = data / "gold-alignments"
        files = {code: folder / text for code, text in zip(name.split("-"), texts, strict=True)}
        rows = [[split_tokens(text) for text in row.texts] for row in read_bitext(files)]
        sure, possible = (
            Links.concat(list(read_links(folder / links, one_based=one_based, possible=possible)))
            for possible in (False, True)
        )
        sets[name] = GoldLinks([row[0] for row in rows], [row[1] for row in rows], sure, possible)
    return sets
