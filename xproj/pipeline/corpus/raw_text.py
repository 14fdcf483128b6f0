"""From [[bitext]] to a parallel corpus that is tagged, parsed and aligned.

No stage here is told which language is the target, save those that project tags onto it. So runs
for different targets share their tokens, tags, parses and links.
"""

from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.tokens import TOKENS
from xproj.pipeline.corpus.raw_text_checks import check_languages, check_sides, common_tag_set
from xproj.pipeline.inputs.gold import check_gold_tags
from xproj.pipeline.parallel import Parallel
from xproj.pipeline.run import Run
from xproj.pipeline.stages.jackknifed_treebank import jackknifed
from xproj.pipeline.stages.joined_sentences import joined
from xproj.pipeline.stages.links import aligned
from xproj.pipeline.stages.parses import parsed
from xproj.pipeline.stages.sentences import ingested, set_aside
from xproj.pipeline.stages.source_parser import source_parser
from xproj.pipeline.stages.tag_votes import projected_tags
from xproj.pipeline.stages.tagger import learnt_tagger, tagger_from_votes
from xproj.pipeline.stages.tags import tagged
from xproj.pipeline.stages.tokeniser import learnt_tokeniser
from xproj.pipeline.stages.tokens import tokenised
from xproj.tagger.tagger import Tagger
from xproj.tokeniser.tokeniser import Tokeniser


def from_raw_text(run: Run) -> Parallel:
    config, target, sources = run.config, run.config.target, run.config.sources
    check_languages(run)
    tag_set = common_tag_set(config)
    check_gold_tags(config, tag_set)
    corpora = [ingested(run, bitext) for bitext in config.bitext]
    tokenisers = {code: learnt_tokeniser(run, code) for code in (*sources, target)}
    for bitext, corpus in zip(config.bitext, corpora, strict=True):
        check_sides(run, bitext, corpus, tokenisers)

    text = joined(run, corpora)
    cut = {code: tokenised(run, text, code, model) for code, model in tokenisers.items()}
    tokens = {code: stage.table(TOKENS) for code, stage in cut.items()}
    with_tags = (*sources, target) if config.tagger.train else sources
    taggers = {code: learnt_tagger(run, code) for code in with_tags}
    tags = {code: tagged(run, tokens[code], code, taggers[code]) for code in with_tags}
    treebanks = [jackknifed(run, code) for code in sources if code not in config.models]
    parsers = {code: source_parser(run, code) for code in sources}
    trees = {code: parsed(run, tags[code], code, parsers[code]) for code in sources}
    links = {code: aligned(run, code, target, tokens, tags) for code in sources}
    if target not in tags:
        votes = projected_tags(run, tokens[target], tags, links)
        taggers[target] = tagger_from_votes(run, votes)
        tags[target] = tagged(run, tokens[target], target, taggers[target])

    return Parallel(
        tags[target],
        trees,
        links,
        tag_set,
        taggers[target].load("tagger", Tagger.from_stored),
        tokenisers[target].load("tokeniser", Tokeniser.from_stored),
        tuple(stage.table(REJECTS) for stage in (*corpora, *cut.values(), *treebanks)),
        set_aside(corpora, cut[target], target),
    )
