"""Fine-tuning a projected parser on gold trees."""

from collections import Counter
from dataclasses import replace

from xproj.adaptation.corrections import relabelled
from xproj.parser.averaging import averaged_parser
from xproj.parser.examples import learnable
from xproj.parser.parser import Parser
from xproj.parser.training import train_parser
from xproj.projection.filters import attached
from xproj.trees.corpus import in_memory
from xproj.trees.sentences import Sentences

_MARGIN, _WORD_DROPOUT = 200, 0.3
_WORDS_TO_SEE, _MIN_EPOCHS, _MAX_EPOCHS = 1_000_000, 3, 8
_FEWEST_RENAMED, _RENAMED_SHARE = 4, 0.7
_MOST_RUNS, _WORDS_OF_ALL_RUNS = 3, 40_000


def tuned_on_trees(parser: Parser, trees: Sentences, inertia: float, once: bool = False) -> Parser:
    """The higher the `inertia`, the smaller each update is beside what the parser knew.

    A few trees give a result that depends on their order, so several runs are averaged.
    """
    trees = trees.take(attached(trees) > 0)
    if not len(learnable(trees, parser.settings)):
        return parser
    moves = parser.moves._replace(scale=parser.moves.scale / inertia)
    start = replace(parser, moves=moves, labels=_renamed_labels(parser, trees))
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


def _renamed_labels(parser: Parser, trees: Sentences) -> tuple[str, ...]:
    """Where the sample has a name of its own for one of the sources' relations, all that the parser
    knows of that relation goes to the new name."""
    ours, theirs = relabelled(trees, parser).labels.to_pylist(), trees.labels.to_pylist()
    pairs = Counter(pair for pair in zip(ours, theirs, strict=True) if pair[1] is not None)
    uses = Counter(old for old, _ in pairs.elements())
    labels, in_sample = list(parser.labels), set(theirs)
    for (old, new), count in pairs.most_common():
        is_free = old in labels and old not in in_sample and new not in (*labels, "root", "ROOT")
        if is_free and count >= max(_FEWEST_RENAMED, _RENAMED_SHARE * uses[old]):
            labels[labels.index(old)] = new
    return tuple(labels)
