"""What a run with an encoder adds to its metrics."""

from typing import Any

from xproj.encoder.parser import EncoderParser
from xproj.pipeline.outcome import OnEncoder
from xproj.pipeline.output.scores import scores_by
from xproj.pipeline.run import Run
from xproj.pipeline.stages.vectors import encoded
from xproj.trees.sentences import Sentences


def encoder_metrics(run: Run, made: OnEncoder | None, gold: dict[str, Sentences]) -> dict[str, Any]:
    """`alone` has the scores of the head before it met the target's text; `model`, of the best."""
    if made is None:
        return {}
    vectors = {
        name: encoded(run, made.encoder, name, trees).vectors() for name, trees in gold.items()
    }

    def scores(parser: EncoderParser) -> dict[str, float]:
        def parse(name: str, words: Sentences) -> Sentences:
            return parser.parse_vectors(words, vectors[name], threads=run.threads)

        return scores_by(gold, lambda name, words: parse(name, words.without_tags()), parse)

    best = scores(made.best) if made.best else {}
    return {"encoder": made.facts | {"alone": scores(made.alone), "model": best}}
