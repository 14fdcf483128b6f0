"""From [[bitext]] to a parallel corpus that is tagged, parsed and aligned.

No stage here is told which language is the target, save those that project tags onto it. So runs
for different targets share their tokens, tags, parses and links.
"""

from functools import partial

from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.tables.table import Table
from xproj.pipeline.corpus.annotated import given_links, imported_sides
from xproj.pipeline.corpus.raw_text_checks import check_languages, common_tag_set
from xproj.pipeline.corpus.text import tokenised_text
from xproj.pipeline.inputs.encoder import ChosenEncoder
from xproj.pipeline.inputs.gold import check_gold_tags
from xproj.pipeline.inputs.languages import raw_sources, training_files
from xproj.pipeline.inputs.monolingual import monolingual_files
from xproj.pipeline.parallel import Parallel
from xproj.pipeline.run import Run
from xproj.pipeline.stages.crf_tagger import crf_tagger
from xproj.pipeline.stages.jackknifed_treebank import jackknifed
from xproj.pipeline.stages.links import aligned
from xproj.pipeline.stages.monolingual_tokens import monolingual_tokens
from xproj.pipeline.stages.parses import parsed
from xproj.pipeline.stages.source_parser import source_parser
from xproj.pipeline.stages.tag_votes import projected_tags
from xproj.pipeline.stages.tagger import learnt_tagger, tagger_from_votes
from xproj.pipeline.stages.tags import tagged
from xproj.pipeline.stages.taught_sources import taught_sources


def from_raw_text(run: Run, encoder: ChosenEncoder | None = None) -> Parallel:
    """Any of the languages may come from [annotated] instead."""
    config, target, raw = run.config, run.config.target, raw_sources(run.config)
    check_languages(run)
    if run.is_first:
        run.warm_up_spark()
    sides = imported_sides(run, [c for c in (target, *config.sources) if c in config.annotated])
    tag_set = common_tag_set(config, sides)
    check_gold_tags(config, tag_set)
    text = tokenised_text(run, sides)
    tokens = text.tokens
    given = {code: stage.table(ANNOTATED) for code, stage in sides.items()}
    links = {
        code: given_links(run, code, sides[code], tokens[target], text.matched)
        for code in config.sources
        if code in sides
    }
    run.done_with("import")

    with_tags = (*raw, target) if training_files(config, target) else raw
    taught = taught_sources(run, encoder, tokens, tag_set, target in with_tags) if encoder else {}
    taggers = run.each(
        lambda c: taught[c].tagger if c in taught else learnt_tagger(run, c), with_tags, run.cores
    )
    tags = run.each(lambda c: tagged(run, tokens[c], c, taggers[c], given.get(c)), with_tags)
    if target in tags and not monolingual_files(config):
        run.done_with("tag")
    with_treebanks = [code for code in raw if code not in config.models]
    treebanks = run.each(partial(jackknifed, run), with_treebanks, run.cores).values()
    parsers = run.each(
        lambda c: taught[c].parser if c in taught else source_parser(run, c), raw, run.cores
    )

    def aligned_and_parsed(code: str) -> Table:
        """A pair is often one task. With those first, the parses fill the cores that they leave."""
        if run.until != "parse":
            links[code] = aligned(run, code, target, tokens, tags)
        return parsed(run, tags[code], code, parsers[code])

    trees = given | run.each(aligned_and_parsed, raw)
    trees = {code: trees[code] for code in config.sources}
    run.done_with("parse")
    links = {code: links[code] for code in config.sources}
    run.done_with("align")
    monolingual = monolingual_tokens(run, text.tokeniser)
    if target not in tags:
        if config.tagger.from_links == "crf":
            texts = [tokens[target], *filter(None, [monolingual])]
            taggers[target] = crf_tagger(run, texts, trees, links, tag_set)
        else:
            votes = projected_tags(run, tokens[target], trees, links)
            taggers[target] = tagger_from_votes(run, votes)
        tags[target] = tagged(run, tokens[target], target, taggers[target], given.get(target))

    return Parallel(
        tags[target],
        trees,
        links,
        tag_set,
        taggers[target],
        text.final_tokeniser,
        (*text.rejects, *(stage.table(REJECTS) for stage in treebanks)),
        text.set_aside,
        tokens[target],
        monolingual,
        has_projected_tags=target not in with_tags,
    )
