"""xproj export"""

from typing import Annotated

from typer import Option

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.cli._options import Output, RunDirectory


def command(
    folder: RunDirectory,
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
    release: Annotated[
        bool,
        Option(
            "--release",
            help="All the text as the model parses it, with the corrected trees of [sample], as "
            "UD's train, dev and test files. --output is their folder.",
        ),
    ] = False,
    min_confidence: Annotated[
        float,
        Option(
            min=0,
            max=1,
            metavar="P",
            help="With --release, keep only the model's trees whose mean confidence reaches this.",
        ),
    ] = 0,
) -> None:
    """Write a run's projected treebank as CoNLL-U. An unknown head is _.

    MISC gives the number of sources that voted for a word's head, and their names.

    \b
    Examples:
      xproj export out --output sv-projected.conllu
      xproj export out --revised --complete --output sv.conllu
      xproj export out --release --output UD_Swedish-Mine
    """
    from xproj.cli._output import check_output, write_text
    from xproj.commands.export import exported
    from xproj.commands.finished_run import FinishedRun
    from xproj.commands.release.files import release_files, write_release

    if release and (complete or revised):
        raise InputError("a release has the model's whole trees", "Give --release alone.")
    if min_confidence and not release:
        raise InputError("only a release has confidences", "Add --release.")
    run = FinishedRun.at(folder)
    if not release:
        check_output(output, run.own_files)
        write_text(exported(run, revised, complete), output)
        return
    if output is None or output == "-":
        raise InputError("a release is several files", "Name their folder after --output.")
    for file in release_files(run, output).values():
        check_output(file, run.own_files)
    for (part, kind), count in sorted(write_release(run, output, min_confidence).items()):
        say(f"{part}: {count:,} {kind} trees")
