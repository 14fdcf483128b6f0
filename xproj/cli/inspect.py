"""xproj inspect"""

import sys
from pathlib import PurePath
from typing import Annotated, Literal

from typer import Option

from xproj.cli._options import Output, RunDirectory

Format = Literal["text", "html", "svg"]

_LIMIT = 5


def command(
    folder: RunDirectory,
    ids: Annotated[
        list[int] | None,
        Option("--id", metavar="N", min=0, max=2**63 - 1, help="A sentence_id; may be repeated."),
    ] = None,
    word: Annotated[
        str | None, Option(metavar="FORM", help="A target word, in upper or lower case.")
    ] = None,
    reason: Annotated[
        str | None,
        Option(metavar="NAME", help="Why it was dropped, such as low_coverage; or kept."),
    ] = None,
    source: Annotated[
        str | None,
        Option(
            metavar="LANGUAGE",
            help="The source to show. Default: the one that gave the most arcs; in HTML, all.",
        ),
    ] = None,
    limit: Annotated[
        int | None,
        Option(metavar="N", min=1, help=f"The most sentences. Default: {_LIMIT}, or every --id."),
    ] = None,
    form: Annotated[
        Format | None, Option("--format", help="Default: by the suffix of --output, else text.")
    ] = None,
    output: Output = None,
) -> None:
    """Show how sentences got their trees: source tree, links, votes, and why a head is missing.

    It shows the first sentences, kept or dropped, that meet all the conditions.

    \b
    Examples:
      xproj inspect out --id 41
      xproj inspect out --word inte --reason low_coverage --output inte.html
    """
    from xproj.cli._output import check_output, write_text
    from xproj.commands.finished_run import FinishedRun
    from xproj.commands.inspect import inspected
    from xproj.report.rendering import render
    from xproj.report.terminal import as_text

    run = FinishedRun.at(folder)
    check_output(output, run.own_files)
    most = limit or (sys.maxsize if ids else _LIMIT)
    examples = inspected(run, most, ids or (), word, reason, source)
    chosen = form or _format_of(output)
    if chosen == "text":
        text = as_text(examples, colour=output is None and sys.stdout.isatty())
    else:
        text = render(f"inspect.{chosen}", examples=examples)
    write_text([text], output)


def _format_of(output: str | None) -> Format:
    suffixes = PurePath((output or "").lower()).suffixes
    return "svg" if ".svg" in suffixes else "html" if {".html", ".htm"} & set(suffixes) else "text"
