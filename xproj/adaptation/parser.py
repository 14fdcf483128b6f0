"""Fine-tuning a projected parser on gold trees."""

from dataclasses import replace

from xproj.parser.averaging import averaged_parser
from xproj.parser.examples import learnable
from xproj.parser.parser import Parser
from xproj.parser.training import train_parser
from xproj.trees.corpus import in_memory
from xproj.trees.sentences import Sentences

_MARGIN, _WORD_DROPOUT = 200, 0.3
_WORDS_TO_SEE, _MIN_EPOCHS, _MAX_EPOCHS = 1_000_000, 3, 8
_MOST_RUNS, _WORDS_OF_ALL_RUNS = 3, 40_000


def tuned_on_trees(parser: Parser, trees: Sentences, inertia: float, once: bool = False) -> Parser:
    """The higher the `inertia`, the smaller each update is beside what the parser knew.

    A few trees give a result that depends on their order, so several runs are averaged.
    """
    if not len(learnable(trees, parser.settings)):
        return parser
    start = replace(parser, moves=parser.moves._replace(scale=parser.moves.scale / inertia))
    settings = replace(
        parser.settings,
        epochs=min(max(_WORDS_TO_SEE // trees.words, _MIN_EPOCHS), _MAX_EPOCHS),
        margin=round(_MARGIN * inertia),
        word_dropout=_WORD_DROPOUT,
        threads=1,
    )
    runs = 1 if once else min(max(_WORDS_OF_ALL_RUNS // trees.words, 1), _MOST_RUNS)
    tuned = averaged_parser(
        [
            train_parser(
                in_memory(trees),
                replace(settings, seed=settings.seed + run),
                start_from=start,
                quiet=True,
            )
            for run in range(runs)
        ]
    )
    return replace(
        tuned,
        settings=parser.settings,
        moves=tuned.moves._replace(scale=tuned.moves.scale * inertia),
        tag_set=parser.tag_set or tuned.tag_set,
        history=parser.history,
    )
