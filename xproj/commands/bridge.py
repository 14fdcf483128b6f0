"""The files of `xproj bridge`."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import pyarrow as pa

from xproj.alignment.aligner import align
from xproj.base.errors import InputError
from xproj.bridge.variants import SentencePairs
from xproj.formats.bitext import read_bitext
from xproj.formats.links.reading import read_links
from xproj.formats.text.decoding import split_tokens
from xproj.formats.treebanks.conllu import load_conllu
from xproj.projection.symmetrise import symmetrise
from xproj.tokeniser.tokeniser import Tokeniser
from xproj.translation.lexicon import Lexicon
from xproj.trees.links import Links
from xproj.trees.sentences import Sentence, Sentences


def read_sides(paths: Sequence[str], encoding: str | None, raw: bool = False) -> SentencePairs:
    """Two files of text, tokenised unless `raw`, or two CoNLL files; only the words are kept."""
    if all(".conll" in path.rpartition("/")[2].lower() for path in paths):
        sides = [load_conllu(path, trees=False, encoding=encoding) for path in paths]
        if len(sides[0]) != len(sides[1]):
            cause = f"{paths[0]} has {len(sides[0]):,} sentences, {paths[1]} has {len(sides[1]):,}"
            raise InputError(cause, "Sentence N of one must translate sentence N of the other.")
        sides = [replace(side, tags=pa.nulls(side.words, pa.string())) for side in sides]
    else:
        words_of: Callable[[str], list[str]] = Tokeniser().words if raw else split_tokens
        rows = read_bitext(dict(zip(("first", "second"), paths, strict=True)), encoding)
        texts = {row.lines[0]: row.texts for row in rows}
        # A skipped line of markup keeps its place, so that line N of any links is line N here.
        lines = [texts.get(line, ("", "")) for line in range(1, max(texts, default=0) + 1)]
        sides = [
            Sentences.of([Sentence(words_of(line[side])) for line in lines]) for side in (0, 1)
        ]
    if not (sides[0].lengths * sides[1].lengths).any():
        raise InputError("there is no pair of sentences", "Give parallel text.", paths[0])
    return SentencePairs(*sides)


def learnt_lexicon(text: SentencePairs, links_file: str | None) -> Lexicon:
    """From the links in a file, or else from those that both directions of our aligner find."""
    if links_file is None:
        return Lexicon.from_links(*text, symmetrise(*align(*text), "intersection"))
    links = Links.concat(list(read_links(links_file, sides=text, pairs=len(text.first))))
    cure = "Give a line of 0-based links, bridge word first, for each pair of --lexicon-text."
    if len(links) != len(text.first):
        cause = f"there are links for {len(links):,} pairs, but the text has {len(text.first):,}"
        raise InputError(cause, cure, links_file)
    fits = links.in_range(text.first.lengths, text.second.lengths)
    if not fits.all():
        line = int(links.offsets.searchsorted(fits.argmin(), "right"))
        raise InputError("a link points past its sentence's end", cure, links_file, line)
    return Lexicon.from_links(*text, links)


def pharaoh_lines(links: Links) -> list[str]:
    return [" ".join(f"{i}-{j}" for i, j in pair) + "\n" for pair in links]
