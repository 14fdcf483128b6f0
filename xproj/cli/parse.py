"""xproj parse"""

import sys
from typing import Annotated

from typer import Argument, Option

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.cli._options import Column, Encoding, Output


def command(
    model: Annotated[str, Option("--model", "-m", metavar="FILE", help="The model to use.")],
    file: Annotated[str, Argument(metavar="INPUT", help="A file, or - for standard input.")] = "-",
    output: Output = None,
    form: Annotated[
        str,
        Option(
            "--format",
            metavar="NAME",
            help="conllu: CoNLL-U or CoNLL-X. text: paragraphs, between empty lines. lines: a "
            "sentence a line. tokens: the same, already tokenised. Or any `format` of a "
            "[[bitext]], such as usfm. auto: detected.",
        ),
    ] = "auto",
    beam: Annotated[
        int | None, Option(min=1, help="Beam width; 1 is greedy. Default: as in training.")
    ] = None,
    threads: Annotated[int, Option(min=1, help="Threads to parse on.")] = 1,
    retag: Annotated[bool, Option("--retag", help="Replace the input's tags too.")] = False,
    constrained: Annotated[
        bool, Option("--constrained", help="Keep the heads and labels given; fill in each _.")
    ] = False,
    confidence: Annotated[
        bool,
        Option(
            "--confidence",
            help="Add to MISC how likely each word's head and label are to be right. Slower.",
        ),
    ] = False,
    encoding: Encoding = None,
    column: Column = None,
) -> None:
    """Parse plain text, CoNLL-U, scripture, a table or interlinear text, and write CoNLL-U.

    Of CoNLL-U, HEAD and DEPREL are replaced, and missing tags, lemmas and features are filled in;
    all else comes back as it was.

    \b
    Examples:
      echo "Hunden jagar katten." | xproj parse --model out/parser.model
      xproj parse test.conllu --model out/parser.model --output parsed.conllu
    """
    from xproj.cli._output import check_output, write_text
    from xproj.commands.parse import parse_file
    from xproj.formats.storage.files import STANDARD_STREAM
    from xproj.model.model import load_model

    check_output(output, [file, model])
    loaded = load_model(model)
    if retag and loaded.tagger is None:
        raise InputError("the model has no tagger", "Leave out --retag.", model)
    if file == STANDARD_STREAM and sys.stdin.isatty():
        say("Type text. An empty line ends a paragraph, and Ctrl-D the input.")
    options = {"retag": retag, "constrained": constrained, "confidence": confidence}
    parsed = parse_file(loaded, file, form, encoding, beam, threads, column=column, **options)
    write_text(parsed, output)
