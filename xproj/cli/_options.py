"""Options that several commands share."""

from typing import Annotated

from typer import Option

Column = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="The column, tier or language to read, of a file that has several. "
        "Left out: that of the model's language.",
    ),
]
Encoding = Annotated[
    str | None,
    Option(metavar="NAME", help="Of the input, such as latin-1. Left out: UTF-8 or UTF-16."),
]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Output = Annotated[
    str | None,
    Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Written whole or not at all, and compressed if it ends in .gz, .bz2, .xz or .zst. "
        "Left out: standard output.",
    ),
]
