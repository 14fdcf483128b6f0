"""xproj apply"""

from typing import Annotated

from typer import Argument, Option

from xproj.cli._options import Encoding, Master

Text = str | None


def command(
    files: Annotated[list[str], Argument(metavar="INPUT...", help="Files, folders or globs.")],
    model: Annotated[str, Option("--model", "-m", metavar="FILE", help="The model to use.")],
    out: Annotated[str, Option(metavar="DIR", help="A new folder, or an earlier one of `apply`.")],
    master: Master = None,
    column: Annotated[
        Text, Option(metavar="NAME", help="The column to parse. Default, in Parquet: text.")
    ] = None,
    reference: Annotated[
        Text,
        Option(metavar="NAME", help="The Parquet column with the ids. Default: row numbers."),
    ] = None,
    form: Annotated[
        Text,
        Option("--format", metavar="NAME", help="A `format` of [[bitext]]. Default: detected."),
    ] = None,
    encoding: Encoding = None,
    confidence: Annotated[
        bool, Option("--confidence", help="Add how likely each arc is to be right. Slower.")
    ] = False,
) -> None:
    """Parse a large text, or a column of a Parquet table, on Spark, and write a `parsed` table.

    Each line, verse or row is split into sentences. The same command resumes.

    \b
    Examples:
      xproj apply 'news/*.txt.gz' --model out/parser.model --out news-parsed
      xproj apply articles --column body --reference url --model out/parser.model --out parsed
    """
    from xproj.commands.apply import apply_to_files

    given = {"form": form, "encoding": encoding, "column": column, "reference": reference}
    folder, counts = apply_to_files(model, files, out, master, confidence=confidence, **given)
    print(f"{folder}: {counts.get('sentences', 0):,} sentences, {counts.get('words', 0):,} words")
