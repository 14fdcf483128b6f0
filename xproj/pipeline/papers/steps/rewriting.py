"""Source treebanks made more like the target, as `[transfer] rewrite` asks."""

from collections.abc import Mapping
from typing import NamedTuple

from xproj.base.errors import InputError
from xproj.base.progress import say, warn
from xproj.config.root import Config
from xproj.delexicalised.noun_phrases import NounPhrases
from xproj.delexicalised.rewriting import rewrite
from xproj.delexicalised.tag_model import reorder, select
from xproj.delexicalised.typology import MEANINGS, Typology, rewrite_rules, typology_of
from xproj.formats.lexicons.wals import WalsLanguage, matches, read_wals
from xproj.pipeline.inputs.treebanks import Treebank
from xproj.translation.language_model import LanguageModel
from xproj.trees.sentences import Sentences

NEEDS_TEXT = "Give tagged target text as [tagger] train."


class Rewritten(NamedTuple):
    sentences: Sentences
    changes: list[str]


def rewritten(
    config: Config, treebanks: Mapping[str, Treebank], text: Sentences | None
) -> dict[str, Rewritten]:
    how = config.transfer.rewrite
    if how == "none" or not treebanks:
        return {name: Rewritten(each.sentences, []) for name, each in treebanks.items()}
    if how == "wals":
        return _by_wals(config, treebanks)
    if text is None:
        raise InputError(f'rewrite = "{how}" needs the tag sequences of the target', NEEDS_TEXT)
    model = LanguageModel.train(text.tags, text.offsets)
    change = select if how == "select" else reorder
    return {name: Rewritten(change(each.sentences, model), []) for name, each in treebanks.items()}


def _by_wals(config: Config, treebanks: Mapping[str, Treebank]) -> dict[str, Rewritten]:
    changed = {}
    sizes = {feature: len(values) for feature, values in MEANINGS.items()}
    atlas = read_wals(config.transfer.wals, sizes) if config.transfer.wals else {}
    target = _typology(config, atlas, config.target)
    if not target:
        raise InputError(
            f"no WALS feature of {config.target} is known",
            "Set [transfer] wals to the folder that `xproj fetch wals` makes, and if need be the "
            "language's row under [transfer.wals_ids]; or type its values under "
            f"[transfer.features.{config.target}].",
        )
    for name, treebank in treebanks.items():
        source = _typology(config, atlas, name)
        if not source:
            warn(f"no WALS feature of {name} is known, so its word order is left as it is")
        phrases = NounPhrases(treebank.sentences, treebank.morphology)
        changed[name] = Rewritten(
            *rewrite(phrases, rewrite_rules(source, target), config.parser.seed)
        )
        for change in changed[name].changes or ["no rule applies"]:
            say(f"{name}: {change}")
    return changed


def _typology(config: Config, atlas: Mapping[str, WalsLanguage], language: str) -> Typology:
    settings = config.transfer
    if (chosen := settings.wals_ids.get(language)) is None:
        rows = matches(atlas, language)
    elif chosen in atlas:
        rows = [atlas[chosen]]
    else:
        cure = "Set [transfer] wals, and take the ID from the first column of its languages.csv."
        raise InputError(f"WALS has no row with the ID {chosen!r}", cure, settings.wals)
    values = rows[0].values if rows else {}
    if rows:
        say(f"{language}: WALS row {rows[0].id}, {rows[0].name}")
    if rivals := [row for row in rows if not row.values.items() <= values.items()]:
        others = ", ".join(f"{row.id} ({row.name})" for row in rivals)
        warn(
            f"{language} also matches the WALS rows {others}, which have other values than "
            f"{rows[0].id}; [transfer.wals_ids] chooses one"
        )
    return typology_of(values | settings.features.get(language, {}))
