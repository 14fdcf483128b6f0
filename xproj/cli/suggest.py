"""xproj suggest"""

from typing import Annotated

from typer import Option

from xproj.cli._options import Column, Encoding, Output, RunDirectory

TextFormat = Annotated[
    str,
    Option(
        "--format",
        metavar="NAME",
        help="The format of TEXT, as for `xproj parse`; auto also detects a sentence a line.",
    ),
]


def words(
    folder: RunDirectory,
    count: Annotated[int, Option(min=1, metavar="N", help="How many words.")] = 100,
    output: Output = None,
    text: Annotated[
        str | None,
        Option(
            "--from",
            metavar="TEXT",
            help="Text like what you will parse, in any form. Default: the run's corpus.",
        ),
    ] = None,
    form: TextFormat = "auto",
    encoding: Encoding = None,
    column: Column = None,
) -> None:
    """Write a sheet (TSV) of the words whose tags would help most.

    Each has a guess, and examples with their translations. Correct the second column, and name
    the sheet as `file` under [wordlist].

    \b
    Example:
      xproj suggest words out --count 100 --from news.txt --output words.tsv
    """
    from xproj.cli._output import check_output, write_text
    from xproj.commands.finished_run import FinishedRun
    from xproj.commands.suggest_words import suggested_words

    run = FinishedRun.at(folder)
    check_output(output, [*run.own_files, *filter(None, [text])])
    write_text([suggested_words(run, count, text, form, encoding, column)], output)


def trees(
    folder: RunDirectory,
    text: Annotated[
        str,
        Option(
            "--from",
            metavar="TEXT",
            help="Text like what you will parse. Of CoNLL-U, the words are kept.",
        ),
    ],
    budget: Annotated[
        int, Option("--words", min=1, metavar="N", help="At most so many words in all.")
    ] = 400,
    output: Output = None,
    form: TextFormat = "auto",
    encoding: Encoding = None,
    column: Column = None,
) -> None:
    """Write the sentences most worth correcting, already parsed, as CoNLL-U.

    Those of the run's [sample] and [evaluate] are left out, and doubtful words are marked. Correct
    the trees, and add the file to `train` under [sample].

    \b
    Example:
      xproj suggest trees out --words 400 --from news.txt --output round1.conllu
    """
    from xproj.cli._output import check_output, write_text
    from xproj.commands.finished_run import FinishedRun
    from xproj.commands.suggest_trees import suggested_trees

    run = FinishedRun.at(folder)
    check_output(output, [*run.own_files, text])
    write_text([suggested_trees(run, budget, text, form, encoding, column)], output)


HELP = "Say which words or sentences are most worth annotating."
SUBCOMMANDS = (words, trees)
