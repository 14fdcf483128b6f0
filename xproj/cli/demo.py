"""xproj demo"""

from typing import Annotated

from typer import Option


def command(
    out: Annotated[str, Option(metavar="DIR", help="Where the results go.")] = "xproj-demo",
) -> None:
    """Make a parser from a small built-in sample of raw parallel text, and improve it with a few
    corrected trees.

    It works offline. The sample is model-written and model-labelled, and far too small for a
    good parser.

    \b
    Example:
      xproj demo --out demo
    """
    from xproj.cli._output import write_text
    from xproj.cli._summary import summary
    from xproj.commands.demo import run_demo

    def show(text: str) -> None:
        write_text([f"{text}\n"], None)

    show(summary(run_demo(out, show), out))
