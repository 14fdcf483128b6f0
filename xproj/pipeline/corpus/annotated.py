"""Sides of a corpus that other tools tagged, parsed and aligned: [annotated] and [[alignment]]."""

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from xproj.base.errors import InputError
from xproj.config.root import Config
from xproj.config.sections.annotated import Alignment
from xproj.formats.contracts.alignments import ALIGNMENTS, links_of
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.foreign import is_parquet
from xproj.formats.tables.table import Table
from xproj.pipeline.corpus.imported_links import imported_links
from xproj.pipeline.corpus.imported_sentences import Imported, imported_sentences
from xproj.pipeline.corpus.parallel import Linked
from xproj.pipeline.engine.cache import Stage
from xproj.pipeline.inputs.checks import (
    check_links_fit,
    checked_tag_set,
)
from xproj.pipeline.store import Store
from xproj.trees.sentences import Sentences
from xproj.trees.tags import TagSet

Sides = dict[str, Stage[Imported]]


def imported_sides(store: Store, config: Config) -> Sides:
    """The run's languages that [annotated] has, checked against each other."""
    target, files = config.target, config.annotated
    languages = [code for code in (target, *config.sources) if code in files or not config.bitext]
    _check_files(store, files, languages)
    for source in (code for code in languages if code != target):
        _alignment_of(config, source, target)
    sides = {
        code: imported_sentences(store, code, files[code], trees=code != target)
        for code in languages
    }
    _check_counts(config, sides)
    return sides


def given_links(
    store: Store, config: Config, source: str, trees: Stage[Imported], words: Table, sentences: int
) -> Linked:
    """The [[alignment]] of a source with the target, which has these `words` and `sentences`."""
    alignment = _alignment_of(config, source, config.target)
    flipped = alignment.languages[0] == config.target
    pair = [trees.table(ANNOTATED), words][:: -1 if flipped else 1]
    # The files and not their tables, which differ with the language that is the target.
    texts = [config.annotated.get(code, words) for code in alignment.languages]
    table = imported_links(store, alignment, pair, texts, max(trees.facts.sentences, sentences))
    opening = next(table.batches(), ALIGNMENTS.schema.empty_table())
    ids = np.asarray(opening["sentence_id"])
    first, second = (Sentences.from_arrow(side.only("forms").rows_of(ids)).lengths for side in pair)
    for links, files in zip(links_of(opening), (alignment.forward, alignment.reverse), strict=True):
        if files:
            check_links_fit(links, first, second, "-".join(alignment.languages), files[0])
    return Linked(table, flipped)


def tag_sets_of(config: Config, sides: Sides) -> dict[str, TagSet | None]:
    return {
        c: checked_tag_set(side.facts.tags, config.annotated[c][0]) for c, side in sides.items()
    }


def check_rows_match(config: Config, sides: Sides, rows: int) -> None:
    """With no annotated target, a source's sentence N goes with row N of the first [[bitext]]."""
    target, first = config.target, config.bitext[0]
    for source, side in sides.items():
        file = config.annotated[source][0]
        if target not in first.files or not first.is_tokenized(target):
            cause = f"the links of {source} count the words of {target}, which are not given"
            cure = (
                f"Add {target} to [annotated], or set `tokenized` for it in the first [[bitext]]."
            )
            raise InputError(cause, cure, file)
        if side.facts.sentences != rows and not is_parquet(file):
            cause = f"there are {side.facts.sentences:,} sentences here, but {rows:,} rows of text"
            raise InputError(
                cause, "Sentence N must translate row N of the first [[bitext]].", file
            )


def _alignment_of(config: Config, source: str, target: str) -> Alignment:
    found = [each for each in config.alignment if set(each.languages) == {source, target}]
    if len(found) != 1:
        cause = f"{len(found) or 'no'} [[alignment]] sections link {source} and {target}"
        raise InputError(cause, f'Give one, with languages = ["{source}", "{target}"].')
    return found[0]


def _check_files(
    store: Store, files: Mapping[str, Sequence[str]], languages: Sequence[str]
) -> None:
    for language in languages:
        if not files.get(language):
            cure = f'Add {language} = "FILE" there, or correct `target` and `sources`.'
            raise InputError(f"[annotated] has no file for {language}", cure)
    for one, other in combinations(languages, 2):
        if store.fingerprints.of(files[one]) == store.fingerprints.of(files[other]):
            cause = f"the same file is given twice, for {one} and for {other}"
            raise InputError(cause, "Give each language its own side of the text.", files[one][0])


def _check_counts(config: Config, sides: Sides) -> None:
    counts = {config.annotated[code][0]: side.facts.sentences for code, side in sides.items()}
    for file, count in counts.items():
        if not count:
            raise InputError("the file has no sentences", "Give CoNLL-U or a table.", file)
    # A table's rows are matched by id, so it may lack some.
    for one, other in combinations([file for file in counts if not is_parquet(file)], 2):
        if counts[one] != counts[other]:
            cause = f"there are {counts[other]:,} sentences here, but {counts[one]:,} in {one}"
            raise InputError(cause, "Sentence N of each file must translate sentence N.", other)
    for source in (code for code in sides if code != config.target):
        if not sides[source].facts.heads:
            cure = "Parse it, or check that `target` and `sources` are not swapped."
            raise InputError(
                f"{source} is a source but has no trees", cure, config.annotated[source][0]
            )
