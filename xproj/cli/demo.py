"""xproj demo"""

from collections.abc import Iterator
from importlib.resources import as_file, files
from typing import TYPE_CHECKING, Annotated

from typer import Option

if TYPE_CHECKING:
    from xproj.trees.sentences import Sentence


def command(
    out: Annotated[str, Option(metavar="DIR", help="Where the results go.")] = "xproj-demo",
) -> None:
    """Make a parser from a small built-in sample of raw parallel text, and try it.

    It works offline. The sample is model-written and model-labelled, and far too small for a
    good parser.

    \b
    Example:
      xproj demo --out demo
    """
    from xproj.cli._output import write_text
    from xproj.cli._summary import summary
    from xproj.commands.run import run_config
    from xproj.config.loader import load_config
    from xproj.formats.files import join
    from xproj.formats.text import read_lines
    from xproj.model import load_model
    from xproj.pipeline.output.folder import MODEL

    with as_file(files("xproj") / "demo") as sample:
        metrics = run_config(load_config(sample / "config.toml"), out)
        text = next(read_lines(sample / "sample.txt"))
    lines = ["", f"The new parser on: {text}"]
    for sentence in load_model(join(out, MODEL)).parse(text):
        lines += [*_word_lines(sentence), ""]
    write_text((f"{line}\n" for line in [*lines, summary(metrics, out)]), None)


def _word_lines(sentence: "Sentence") -> Iterator[str]:
    forms, tags, heads, labels = sentence
    assert tags and heads and labels
    width = max(map(len, forms))
    for number, (form, tag, head, label) in enumerate(
        zip(forms, tags, heads, labels, strict=True), 1
    ):
        above = f"of {forms[head - 1]}" if head else ""
        yield f"{number:>4}  {form:<{width}}  {tag:<5} {head:>2}  {label} {above}".rstrip()
