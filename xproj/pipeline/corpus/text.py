"""From [[bitext]] to each language's words."""

from typing import NamedTuple

from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.contracts.sentences import SENTENCES
from xproj.formats.contracts.tokens import TOKENS
from xproj.formats.tables.table import Table
from xproj.pipeline.corpus.annotated import Sides
from xproj.pipeline.corpus.raw_text_checks import check_rows_match, check_sides
from xproj.pipeline.inputs.languages import raw_sources
from xproj.pipeline.run import Run
from xproj.pipeline.stages.joined_sentences import joined, joined_to_annotated
from xproj.pipeline.stages.sentences import ingested, set_aside
from xproj.pipeline.stages.tokeniser import learnt_tokeniser
from xproj.pipeline.stages.tokens import tokenised
from xproj.spark.models import ModelFile


class TokenisedText(NamedTuple):
    tokens: dict[str, Table]
    tokeniser: ModelFile  # the target's, that cut the corpus
    final_tokeniser: ModelFile  # which has also learnt from any sample
    matched: int  # how many of the first ids an annotated source's sentences go with
    rejects: tuple[Table, ...]
    set_aside: dict[str, int]  # the target's sentences, by reason


def tokenised_text(run: Run, annotated: Sides) -> TokenisedText:
    config, target = run.config, run.config.target
    corpora = ingested(run)
    if not all(corpus.reused for corpus in corpora):
        run.warm_up_spark()

    def tokeniser(code: str, with_sample: bool) -> ModelFile:
        own = [corpus.table(SENTENCES) for corpus in corpora if code in corpus.facts.languages]
        return learnt_tokeniser(run, code, own, with_sample)

    # To cut the corpus as a sample is cut would align it again for each sample, and gains nothing.
    tokenisers = {code: tokeniser(code, False) for code in (*raw_sources(config), target)}
    for bitext, corpus in zip(config.bitext, corpora, strict=True):
        check_sides(run, bitext, corpus, tokenisers)
    if target in annotated:
        text = joined_to_annotated(run, annotated[target], joined(run, corpora))
        matched = annotated[target].facts.sentences
    else:
        matched = corpora[0].facts.rows
        check_rows_match(config, annotated, matched)
        run.done_with("ingest")
        text = joined(run, corpora).table
    run.done_with("ingest", "join")
    cut = run.each(lambda code: tokenised(run, text, code, tokenisers[code]), tokenisers)
    run.done_with("tokenise")
    return TokenisedText(
        {code: stage.table(TOKENS) for code, stage in cut.items()},
        tokenisers[target],
        tokeniser(target, with_sample=True),
        matched,
        (
            *(each.table(REJECTS) for each in corpora),
            *(each.table(REJECTS) for each in cut.values()),
        ),
        set_aside(corpora, cut[target], target),
    )
