"""The recipe `encoder`: a head learns from the sources' treebanks, then from its own parses."""

from dataclasses import replace

from xproj.base.errors import InputError
from xproj.base.progress import warn
from xproj.config.root import Config
from xproj.pipeline.encoder.choice import chosen_encoder
from xproj.pipeline.encoder.heads import source_head
from xproj.pipeline.encoder.vectors import words_table
from xproj.pipeline.inputs.annotation import annotation_of
from xproj.pipeline.inputs.gold import check_gold_tags
from xproj.pipeline.inputs.treebanks import read_tagged, read_trees, shared_tag_set
from xproj.pipeline.models.tagger import learnt_tagger
from xproj.pipeline.sources.prepared import Sources
from xproj.pipeline.store import Store
from xproj.pipeline.target.analyser import gold_analyser
from xproj.pipeline.target.annotation.adaptation import annotation_facts
from xproj.pipeline.target.outcome import Outcome
from xproj.pipeline.target.with_encoder.distillation import taught_trees
from xproj.pipeline.target.with_encoder.self_training import measured_trust
from xproj.pipeline.target.with_encoder.teaching import Student, Teacher, taught
from xproj.pipeline.target.with_encoder.text import (
    TargetText,
    encoded_monolingual,
    encoded_tagged_text,
)
from xproj.pipeline.target.words import monolingual_tokens, target_tokeniser

_FEW_WORDS = 1000


def learn(config: Config, sources: Sources, store: Store) -> Outcome:
    _check_inputs(config)
    if (encoder := chosen_encoder(config.encoder)) is None:
        cure = 'Add [encoder] model = "FacebookAI/xlm-roberta-base".'
        raise InputError(f"the recipe {config.recipe} needs an encoder", cure)
    treebanks = {code: read_trees(config.treebanks[code]) for code in config.sources}
    files = config.tagger.train
    tagged = [read_tagged(files)] if files else []
    tag_set = shared_tag_set((each.file, each.tag_set) for each in (*treebanks.values(), *tagged))
    check_gold_tags(config, tag_set)
    annotation = annotation_of(config, tag_set)

    tokeniser = target_tokeniser(store, config, None)
    tagger = learnt_tagger(store, config.target, files) if files else None
    parts, texts = [], []
    if monolingual := monolingual_tokens(store, config, tokeniser):
        parts.append(encoded_monolingual(store, encoder, monolingual, tagger))
        texts.append(monolingual)
    if files:
        parts.append(encoded_tagged_text(store, encoder, files))
        texts.append(words_table(store, "tagged", parts[-1].sentences))
    text = TargetText(parts, has_own_tags=bool(files))
    if (words := text.sentences.words) < _FEW_WORDS:
        warn(f"the encoder has only {words:,} words of {config.target} to adapt to; add text")
    trees = {code: each.sentences for code, each in treebanks.items()}
    head = source_head(store, encoder, trees, tag_set, config.parser.seed, text.has_own_tags)
    trust = measured_trust(store, head, text, None)
    if not trust.knows_language:
        warn(
            f"the encoder does not seem to know {config.target}, so the parser is probably "
            "useless; add parallel text under [[bitext]]"
        )
    teacher = Teacher(encoder, head, text, trust)
    outcome = taught(store, config, teacher, Student(texts, tagger), annotation)
    unlisted = taught_trees(store, head, text, trust) if annotation.listed else None
    facts = annotation_facts(store, annotation, unlisted, None)
    analyser = gold_analyser(store, annotation.sample, files, outcome.tagger)
    return replace(outcome, tokeniser=tokeniser, facts=facts, analyser=analyser)


def _check_inputs(config: Config) -> None:
    lacking = [code for code in config.sources if not config.treebanks.get(code)]
    if lacking or not config.sources:
        cause = f"{lacking[0]} has no treebank" if lacking else "there is no source to learn from"
        raise InputError(cause, "Add one under [treebanks].")
    if not (config.monolingual.text or config.tagger.train):
        cure = 'Add [monolingual] text = "FILE", or parallel text under [[bitext]].'
        raise InputError(f"the encoder needs some text in {config.target} to adapt to", cure)
