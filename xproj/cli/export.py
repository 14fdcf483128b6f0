"""xproj export"""

from typing import Annotated

from typer import Argument, Option

from xproj.cli._options import Output


def command(
    folder: Annotated[str, Argument(metavar="DIR", help="The --out of a run.")],
    output: Output = None,
    complete: Annotated[
        bool,
        Option(
            "--complete",
            help="Let the run's parser fill in the missing heads, marked Completed=Yes, "
            "for tools that need whole trees.",
        ),
    ] = False,
    revised: Annotated[
        bool,
        Option(
            "--revised",
            help="The trees that the default recipe's parser learnt from, which are better. "
            "A head that was not projected is marked Completed=Yes or Corrected=Yes.",
        ),
    ] = False,
) -> None:
    """Write a run's projected treebank as CoNLL-U. An unknown head is _.

    MISC gives the number of sources that voted for a word's head, and their names.

    \b
    Examples:
      xproj export out --output sv-projected.conllu
      xproj export out --revised --complete --output sv.conllu
    """
    from xproj.cli._output import check_output, write_text
    from xproj.commands.export import exported
    from xproj.commands.finished_run import FinishedRun

    run = FinishedRun.at(folder)
    check_output(output, run.own_files)
    write_text(exported(run, revised, complete), output)
