"""A parallel corpus that other tools tagged, parsed and aligned: [annotated] and [[alignment]]."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from xproj.base.errors import InputError
from xproj.config.annotated import Alignment
from xproj.config.root import Config
from xproj.formats.contracts.alignments import ALIGNMENTS, links_of
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.tables.foreign import is_parquet
from xproj.formats.tables.table import Table
from xproj.formats.treebanks.conllu import load_conllu
from xproj.pipeline.engine.cache import Stage
from xproj.pipeline.inputs.checks import (
    check_links_fit,
    checked_tag_set,
    require_tag_set,
    tag_counts,
)
from xproj.pipeline.inputs.gold import check_gold_tags
from xproj.pipeline.inputs.monolingual import monolingual_files
from xproj.pipeline.parallel import Linked, Parallel
from xproj.pipeline.run import Run
from xproj.pipeline.stages.imported_links import imported_links
from xproj.pipeline.stages.imported_sentences import Imported, imported_sentences
from xproj.pipeline.stages.monolingual_tokens import monolingual_tokens
from xproj.pipeline.stages.tagger import learnt_tagger
from xproj.pipeline.stages.tokeniser import learnt_tokeniser
from xproj.trees.sentences import Sentences
from xproj.trees.tags import TAG_SET_NAMES, TagSet

Sides = dict[str, Stage[Imported]]


def from_annotated(run: Run) -> Parallel:
    config, target = run.config, run.config.target
    sides = imported_sides(run, (target, *config.sources))
    tag_set = _checked_tags(run, sides)
    check_gold_tags(config, tag_set)
    for file in config.tagger.train:
        tags = tag_counts(load_conllu(file, trees=False))
        require_tag_set(checked_tag_set(tags, file, gaps=True), tag_set, file)
    words, count = sides[target].table(ANNOTATED), sides[target].facts.sentences
    has_more_text = bool(monolingual_files(config))
    return Parallel(
        words,
        {source: sides[source].table(ANNOTATED) for source in config.sources},
        {code: given_links(run, code, sides[code], words, count) for code in config.sources},
        tag_set,
        learnt_tagger(run, target) if has_more_text and config.tagger.train else None,
        monolingual=monolingual_tokens(run, learnt_tokeniser(run, target))
        if has_more_text
        else None,
    )


def imported_sides(run: Run, languages: Sequence[str]) -> Sides:
    """These languages of [annotated], checked against each other."""
    config, target = run.config, run.config.target
    _check_files(run, languages)
    for source in (code for code in languages if code != target):
        _alignment_of(config, source, target)
    sides = {code: imported_sentences(run, code, trees=code != target) for code in languages}
    _check_counts(config, sides)
    return sides


def given_links(
    run: Run, source: str, trees: Stage[Imported], target: Table, target_sentences: int
) -> Linked:
    """The [[alignment]] of a source with the target, whose words are in the table `target`."""
    alignment = _alignment_of(run.config, source, run.config.target)
    flipped = alignment.languages[0] == run.config.target
    pair = [trees.table(ANNOTATED), target][:: -1 if flipped else 1]
    table = imported_links(run, alignment, pair, max(trees.facts.sentences, target_sentences))
    opening = next(table.batches(), ALIGNMENTS.schema.empty_table())
    ids = np.asarray(opening["sentence_id"])
    first, second = (Sentences.from_arrow(side.only("forms").rows_of(ids)).lengths for side in pair)
    for links, files in zip(links_of(opening), (alignment.forward, alignment.reverse), strict=True):
        if files:
            check_links_fit(links, first, second, "-".join(alignment.languages), files[0])
    return Linked(table, flipped)


def _alignment_of(config: Config, source: str, target: str) -> Alignment:
    found = [each for each in config.alignment if set(each.languages) == {source, target}]
    if len(found) != 1:
        cause = f"{len(found) or 'no'} [[alignment]] sections link {source} and {target}"
        raise InputError(cause, f'Give one, with languages = ["{source}", "{target}"].')
    return found[0]


def _check_files(run: Run, languages: Sequence[str]) -> None:
    files = run.config.annotated
    for language in languages:
        if not files.get(language):
            cure = f'Add {language} = "FILE" there, or correct `target` and `sources`.'
            raise InputError(f"[annotated] has no file for {language}", cure)
    for one, other in combinations(languages, 2):
        if run.fingerprints.of(files[one]) == run.fingerprints.of(files[other]):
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


def _checked_tags(run: Run, sides: Sides) -> TagSet | None:
    files, target = run.config.annotated, run.config.target
    sets = {code: checked_tag_set(side.facts.tags, files[code][0]) for code, side in sides.items()}
    own = sets[target]
    for source, theirs in sets.items():
        if own and theirs and theirs != own:
            run.warn(
                f"{source} has {TAG_SET_NAMES[theirs]} and {target} has {TAG_SET_NAMES[own]}: tags "
                f"are mapped from one set to the other, but the labels stay those of {source}"
            )
    return own
