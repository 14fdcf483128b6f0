"""A model's scores on the gold trees of [evaluate]."""

from xproj.evaluation.attachment import score
from xproj.model import Model
from xproj.trees.sentences import Sentences


def scores(model: Model, gold: dict[str, Sentences], threads: int) -> dict[str, float]:
    """`uas` and `las` on gold tags and, with a tagger, on its own; with `dev_` for the dev set."""
    figures: dict[str, float] = {}
    for name, sentences in gold.items():
        prefix, words = "" if name == "test" else f"{name}_", sentences.without_trees()
        on_gold = score(sentences, model.parser.parse(words, threads=threads))
        figures |= {f"{prefix}uas": on_gold.uas, f"{prefix}las": on_gold.las}
        if model.tagger is not None:
            tagged = model.tagger.tag(words, threads=threads)
            on_own = score(sentences, model.parser.parse(tagged, threads=threads))
            figures[f"{prefix}tag_accuracy"] = on_own.tags
            figures[f"{prefix}uas_predicted_tags"] = on_own.uas
            figures[f"{prefix}las_predicted_tags"] = on_own.las
    return {name: round(figure, 2) for name, figure in figures.items()}
