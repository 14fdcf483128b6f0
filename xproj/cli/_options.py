"""Options that several commands share."""

from typing import Annotated

from typer import Argument, Option

Column = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="The column, tier or language to read, of a file that has several. "
        "Default: the model's language.",
    ),
]
Encoding = Annotated[
    str | None,
    Option(metavar="NAME", help="The input's encoding. Default: UTF-8 or UTF-16."),
]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Output = Annotated[
    str | None,
    Option(
        "--output",
        "-o",
        metavar="FILE",
        help="The file to write; .gz, .bz2, .xz and .zst are compressed. Default: standard output.",
    ),
]
Master = Annotated[
    str | None, Option(metavar="URL", help="The Spark master. Default: local[*], all cores.")
]
Cache = Annotated[
    str | None,
    Option(metavar="DIR", help="The stage cache, which runs may share. Default: OUT/stages."),
]
RunDirectory = Annotated[str, Argument(metavar="DIR", help="A run's output folder.")]
