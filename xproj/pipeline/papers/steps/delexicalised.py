"""What the transfer methods share: a delexicalised parser for each source, and its weight."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from xproj.base.errors import InputError
from xproj.base.progress import say, warn
from xproj.config.root import Config
from xproj.delexicalised.similarity import rank_sources, tag_trigrams
from xproj.ensembles.combined import Voter
from xproj.model.model import load_model
from xproj.pipeline.inputs.gold import check_gold_tags
from xproj.pipeline.inputs.treebanks import Treebank, read_tagged, read_trees, shared_tag_set
from xproj.pipeline.models.files import parser_in
from xproj.pipeline.models.parser import train
from xproj.pipeline.papers.steps.rewriting import NEEDS_TEXT, Rewritten, rewritten
from xproj.pipeline.store import Store
from xproj.trees.sentences import Sentences

_TEXT_SENTENCES = 20_000  # ample for tag trigrams


@dataclass(frozen=True)
class Transferred:
    voters: list[Voter]
    treebanks: dict[str, Sentences]  # by voter, as adapted; a saved parser has none
    text: Sentences | None  # tagged target text
    key: list[Any]  # for stages that depend on the voters
    facts: dict[str, Any]


def transfer_parsers(store: Store, config: Config) -> Transferred:
    """Check all the inputs, then train the sources' parsers; `[transfer] parsers` join them."""
    limit = config.transfer.max_sentences
    treebanks = {name: read_trees(_files(config, name), limit) for name in config.sources}
    saved = {path: load_model(path).parser for path in config.transfer.parsers}
    if config.parser.partial or any(parser.leaves_gaps for parser in saved.values()):
        cause = "a parser that leaves words headless can neither vote nor finish a cascade"
        raise InputError(cause, "Use parsers trained with [parser] partial = false.")
    texts = _target_texts(config)
    tag_sets = [(each.file, each.tag_set) for each in (*treebanks.values(), *texts)]
    tag_sets += [(path, parser.tag_set) for path, parser in saved.items()]
    check_gold_tags(config, shared_tag_set(tag_sets))

    text = Sentences.concat([each.sentences for each in texts]).without_trees() if texts else None
    adapted = rewritten(config, treebanks, text)
    ranking = _ranking(config.transfer.closest, adapted, text)
    settings = replace(config.parser, lexical=False, word_dropout=0.0)
    voters, key = [], [store.fingerprints.of(config.transfer.parsers)]
    for name, facts in ranking.items():
        trained = train(store, f"train-{name}", [adapted[name].sentences], settings)
        voters.append(Voter(name, parser_in(trained), facts["weight"]))
        key += [name, trained.key, facts["weight"]]
    # KLcpos3 cannot weigh a parser of the target itself; it counts as much as the closest source.
    weight = voters[0].weight if voters else 1.0
    voters += [Voter(_short_name(path), parser, weight) for path, parser in saved.items()]
    sentences = {name: adapted[name].sentences for name in ranking}
    return Transferred(voters, sentences, text, key, {"transfer_sources": ranking})


def _files(config: Config, source: str) -> tuple[str, ...]:
    if files := config.treebanks.get(source) or config.annotated.get(source):
        return files
    cause = f"the recipe {config.recipe} needs trees of the source {source}"
    raise InputError(cause, f'Add {source} = "FILE.conllu" under [treebanks].')


def _target_texts(config: Config) -> list[Treebank]:
    texts = []
    if config.sample.train:
        texts.append(read_tagged(config.sample.train, config.sample.sentences))
    if files := config.tagger.train or config.annotated.get(config.target):
        texts.append(read_tagged(files, _TEXT_SENTENCES))
    return texts


def _ranking(
    closest: int | None, sources: Mapping[str, Rewritten], text: Sentences | None
) -> dict[str, dict[str, Any]]:
    """The facts of the sources to use, closest first."""
    ranking = dict[str, dict[str, Any]]()
    if text is not None:
        counts = {name: tag_trigrams([each.sentences]) for name, each in sources.items()}
        for name, divergence, weight in rank_sources(tag_trigrams([text]), counts)[:closest]:
            ranking[name] = {"klcpos3": round(divergence, 4), "weight": weight}
            say(f"{name}: KLcpos3 {divergence:.3f}, weight {weight:.2f}")
    elif closest is not None and closest < len(sources):
        raise InputError("`closest` needs target text to rank the sources by", NEEDS_TEXT)
    else:
        ranking = {name: {"weight": 1 / len(sources)} for name in sources}
        if len(sources) > 1:
            warn(f"the sources weigh the same, with nothing to rank them by. {NEEDS_TEXT}")
    for name, facts in ranking.items():
        facts |= {"sentences": len(sources[name].sentences), "changes": sources[name].changes}
    return ranking


def _short_name(path: str) -> str:
    # With its folder, since every run's model has the same name.
    return f"{os.path.basename(os.path.dirname(path))}/{os.path.basename(path)}"
