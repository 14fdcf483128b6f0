"""xproj train"""

from dataclasses import asdict
from typing import Annotated, Any

from typer import Argument, Option

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.cli._options import Encoding
from xproj.parser.settings import ParserSettings


def command(
    treebanks: Annotated[
        list[str],
        Argument(
            metavar="TREEBANK...",
            help="CoNLL-U or CoNLL-X, where HEAD may be _; a treebank table; or a run's folder.",
        ),
    ],
    model: Annotated[str, Option("--model", "-m", metavar="FILE", help="The model to write.")],
    dev: Annotated[
        str | None, Option(metavar="FILE", help="Gold trees, by which the best epoch is kept.")
    ] = None,
    beam: Annotated[int, Option(help="Beam width; 1 is greedy.")] = ParserSettings.beam,
    epochs: Annotated[
        int | None, Option(help="Default: chosen by --dev, or by the treebank's size.")
    ] = None,
    threads: Annotated[
        int, Option(help="Threads to train on, 8 at most.")
    ] = ParserSettings.threads,
    seed: Annotated[
        int, Option(help="The same seed and threads give the same parser.")
    ] = ParserSettings.seed,
    assignments: Annotated[
        list[str] | None,
        Option("--set", metavar="KEY=VALUE", help="Any key of a config's [parser]. Repeatable."),
    ] = None,
    language: Annotated[
        str | None,
        Option(metavar="CODE", help="Its code. Default: from a UD file's name."),
    ] = None,
    no_tagger: Annotated[
        bool, Option("--no-tagger", help="Train no tagger: input must be tagged.")
    ] = False,
    encoding: Encoding = None,
) -> None:
    """Train a parser, tagger and tokeniser on whole or partial trees.

    \b
    Examples:
      xproj train sv-train.conllu --dev sv-dev.conllu --model sv.model
      xproj train out/treebank --model sv.model --beam 16 --set update=max-violation
    """
    from xproj.api import train
    from xproj.cli._output import check_output
    from xproj.formats.storage.files import STANDARD_STREAM, expand

    flags = {"beam": beam, "epochs": epochs, "threads": threads, "seed": seed}
    settings = _settings(flags, assignments or [])
    files = [file for pattern in treebanks for file in expand(pattern)]
    dev_files = expand(dev) if dev else []
    if model == STANDARD_STREAM:
        raise InputError("a model cannot go to standard output", "Name a file after --model.")
    check_output(model, [*files, *dev_files])
    trained = train(
        files,
        dev=dev_files,
        language=language,
        encoding=encoding,
        tagger=not no_tagger,
        **asdict(settings),
    )
    trained.save(model)
    say(f"wrote {model}")


def _settings(flags: dict[str, Any], assignments: list[str]) -> ParserSettings:
    from xproj.commands.train import parser_settings

    values = dict(flags)
    for assignment in assignments:
        key, equals, value = (part.strip() for part in assignment.partition("="))
        key = key.removeprefix("parser.").replace("-", "_")
        if not equals:
            raise InputError(f"--set {assignment} gives no value", "Write --set KEY=VALUE.")
        values[key] = value.strip("\"'")
    return parser_settings(values)
