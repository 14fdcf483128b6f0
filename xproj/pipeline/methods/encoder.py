"""No parallel text: a head on the encoder learns from the sources, then from its own parses."""

from dataclasses import replace

from xproj.base.errors import InputError
from xproj.pipeline.inputs.annotation import annotation_of
from xproj.pipeline.inputs.encoder import chosen_encoder
from xproj.pipeline.inputs.gold import check_gold_tags
from xproj.pipeline.inputs.treebanks import read_tagged, read_trees, shared_tag_set
from xproj.pipeline.methods._with_annotation import annotation_facts
from xproj.pipeline.methods._with_encoder import Student, taught
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.run import Run
from xproj.pipeline.stages.analyser import gold_analyser
from xproj.pipeline.stages.encoded_target import (
    TargetText,
    encoded_monolingual,
    encoded_tagged_text,
)
from xproj.pipeline.stages.heads import measured_trust, source_head
from xproj.pipeline.stages.monolingual_tokens import monolingual_tokens
from xproj.pipeline.stages.tagger import learnt_tagger
from xproj.pipeline.stages.taught import taught_trees
from xproj.pipeline.stages.tokeniser import learnt_tokeniser
from xproj.pipeline.stages.vectors import words_table

_FEW_WORDS = 1000


def learn(run: Run) -> Outcome:
    config = run.config
    _check_inputs(run)
    if (encoder := chosen_encoder(run)) is None:
        cure = 'Add [encoder] model = "FacebookAI/xlm-roberta-base".'
        raise InputError(f"the recipe {config.recipe} needs an encoder", cure)
    treebanks = {code: read_trees(run, config.treebanks[code], None) for code in config.sources}
    tagged = [read_tagged(config.tagger.train)] if config.tagger.train else []
    tag_set = shared_tag_set([(each.file, each.tag_set) for each in (*treebanks.values(), *tagged)])
    check_gold_tags(config, tag_set)
    annotation = annotation_of(run).in_tag_set(tag_set)

    tokeniser = learnt_tokeniser(run, config.target)
    tagger = learnt_tagger(run, config.target) if tagged else None
    parts, texts = [], []
    if monolingual := monolingual_tokens(run, tokeniser):
        parts.append(encoded_monolingual(run, encoder, monolingual, tagger))
        texts.append(monolingual)
    if tagged:
        parts.append(encoded_tagged_text(run, encoder))
        texts.append(words_table(run, "tagged", parts[-1].sentences))
    text = TargetText(parts, has_own_tags=bool(tagged))
    if (words := text.sentences.words) < _FEW_WORDS:
        run.warn(f"the encoder has only {words:,} words of {config.target} to adapt to; add text")
    trees = {code: each.sentences for code, each in treebanks.items()}
    first = source_head(run, encoder, trees, tag_set, text.has_own_tags)
    trust = measured_trust(run, first, text, None)
    if not trust.knows_language:
        run.warn(
            f"the encoder does not seem to know {config.target}, so the parser is probably "
            "useless; add parallel text under [[bitext]]"
        )
    outcome = taught(run, encoder, first, text, trust, Student(texts, tagger), annotation)
    unlisted = taught_trees(run, first, text, trust) if annotation.listed else None
    facts = annotation_facts(run, annotation, unlisted, None)
    analyser = gold_analyser(run, annotation.sample, outcome.tagger)
    return replace(outcome, tokeniser=tokeniser, facts=facts, analyser=analyser)


def _check_inputs(run: Run) -> None:
    config = run.config
    lacking = [code for code in config.sources if not config.treebanks.get(code)]
    if lacking or not config.sources:
        cause = f"{lacking[0]} has no treebank" if lacking else "there is no source to learn from"
        raise InputError(cause, "Add one under [treebanks].")
    if not (config.monolingual.text or config.tagger.train):
        cure = 'Add [monolingual] text = "FILE", or parallel text under [[bitext]].'
        raise InputError(f"the encoder needs some text in {config.target} to adapt to", cure)
