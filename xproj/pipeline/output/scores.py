"""A model's scores on the gold trees of [evaluate]."""

from collections.abc import Callable
from dataclasses import replace

from xproj.evaluation.attachment import score
from xproj.model.model import Model
from xproj.spelling.speller import Speller
from xproj.trees.sentences import Sentences

Parse = Callable[[str, Sentences], Sentences]  # of a gold set's name, and its tagged words


def scores(model: Model, gold: dict[str, Sentences], threads: int) -> dict[str, float]:
    def parse(name: str, words: Sentences) -> Sentences:
        return parsed_as_respelt(model, words, threads)

    if model.tagger is None:
        return scores_by(gold, None, parse)
    return scores_by(gold, lambda name, words: parse(name, words.without_tags()), parse)


def parsed_as_respelt(model: Model, words: Sentences, threads: int) -> Sentences:
    return replace(model, speller=Speller()).annotate(words, threads=threads)


def scores_by(
    gold: dict[str, Sentences], retagging: Parse | None, parse: Parse
) -> dict[str, float]:
    """On the model's own tags, if it has a tagger; then `uas` and `las` on gold tags.

    The dev set's have `dev_` before them.
    """
    own: dict[str, float] = {}
    given: dict[str, float] = {}
    for name, sentences in sorted(gold.items(), reverse=True):
        prefix, words = "" if name == "test" else f"{name}_", sentences.without_trees()
        if retagging is not None:
            on_own = score(sentences, retagging(name, words))
            own[f"{prefix}las_predicted_tags"] = on_own.las
            own[f"{prefix}uas_predicted_tags"] = on_own.uas
            own[f"{prefix}tag_accuracy"] = on_own.tags
        on_gold = score(sentences, parse(name, words))
        given |= {f"{prefix}uas": on_gold.uas, f"{prefix}las": on_gold.las}
    return {name: round(figure, 2) for name, figure in (own | given).items()}
