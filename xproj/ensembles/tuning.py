"""Going on with a transferred parser's training on a few gold target sentences, with words."""

from collections.abc import Sequence
from dataclasses import replace

from xproj.ensembles.combined import Voter, vote_of
from xproj.parser.parser import Parser
from xproj.parser.settings import ParserSettings
from xproj.parser.training import train_parser
from xproj.trees.corpus import in_memory
from xproj.trees.protocols import AnyParser
from xproj.trees.sentences import Sentences


def train_small(
    treebank: Sentences, settings: ParserSettings, start_from: Parser | None = None
) -> Parser:
    if start_from is not None:
        own = start_from.settings  # its weights mean nothing under other moves or features
        settings = replace(settings, system=own.system, root=own.root, features=own.features)
    return train_parser(in_memory(treebank), settings, start_from=start_from, quiet=True)


def fine_tune(voters: Sequence[Voter], sample: Sentences, settings: ParserSettings) -> AnyParser:
    """The vote of the parsers, each tuned on the sample; with none, the sample's own parser.

    A voter that is itself made of parsers votes as it is.
    """
    if not voters:
        return train_small(sample, settings)
    tuned = [
        Voter(name, train_small(sample, settings, parser), weight)
        if isinstance(parser, Parser)
        else Voter(name, parser, weight)
        for name, parser, weight in voters
    ]
    return vote_of(tuned)
