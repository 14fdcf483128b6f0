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
    from xproj.formats.storage.files import join
    from xproj.model.model import load_model
    from xproj.pipeline.output.folder import METRICS, MODEL, published_treebank

    treebank = published_treebank(folder, revised)
    check_output(output, [join(folder, MODEL), join(folder, METRICS), *treebank.files])
    parser = load_model(join(folder, MODEL)).parser if complete else None
    write_text(exported(treebank, parser), output)
