"""A model's scores on the gold trees of [evaluate]."""

from xproj.evaluation.attachment import score
from xproj.model import Model
from xproj.trees.sentences import Sentences


def scores(model: Model, gold: dict[str, Sentences], threads: int) -> dict[str, float]:
    """On the model's own tags, if it has a tagger; then `uas` and `las` on gold tags.

    The dev set's have `dev_` before them.
    """
    own: dict[str, float] = {}
    given: dict[str, float] = {}
    for name, sentences in sorted(gold.items(), reverse=True):
        prefix, words = "" if name == "test" else f"{name}_", sentences.without_trees()
        if model.tagger is not None:
            tagged = model.tagger.tag(words, threads=threads)
            on_own = score(sentences, model.parser.parse(tagged, threads=threads))
            own[f"{prefix}las_predicted_tags"] = on_own.las
            own[f"{prefix}uas_predicted_tags"] = on_own.uas
            own[f"{prefix}tag_accuracy"] = on_own.tags
        on_gold = score(sentences, model.parser.parse(words, threads=threads))
        given |= {f"{prefix}uas": on_gold.uas, f"{prefix}las": on_gold.las}
    return {name: round(figure, 2) for name, figure in (own | given).items()}
