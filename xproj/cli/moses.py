"""xproj moses"""

from collections.abc import Iterator
from typing import Annotated

from typer import Argument, Option

from xproj.base.errors import InputError
from xproj.cli._options import Encoding, Output


def command(
    treebank: Annotated[list[str], Argument(metavar="TREEBANK...", help="CoNLL-U or CoNLL-X.")],
    output: Output = None,
    plain: Annotated[bool, Option("--plain", help="Write the words alone.")] = False,
    encoding: Encoding = None,
) -> None:
    """Write a treebank for your own translation system: a sentence a line, as Moses trees.

    Crossing arcs are lifted. The `translate` recipe takes the translations and their links back.

    \b
    Example:
      xproj moses en-train.conllu --output en-train.xml
    """
    from xproj.cli._output import check_output, write_text
    from xproj.formats.storage.files import expand

    files = [file for pattern in treebank for file in expand(pattern)]
    check_output(output, files)
    write_text((text for file in files for text in _lines(file, plain, encoding)), output)


def _lines(file: str, plain: bool, encoding: str | None) -> Iterator[str]:
    from xproj.formats.treebanks.conllu import read_conllu
    from xproj.formats.treebanks.moses import format_tree, format_words
    from xproj.parser.pseudo_projective import lift
    from xproj.projection.filters import attached
    from xproj.trees.projectivity import well_formed

    for batch in read_conllu(file, trees=not plain, encoding=encoding):
        if plain:
            yield "".join(map(format_words, batch))
            continue
        whole = well_formed(batch.heads, batch.offsets) & (attached(batch) == batch.lengths)
        if not whole.all():
            cause = f"sentence {batch.ids[~whole][0] + 1:,} is not a complete tree"
            raise InputError(cause, "Mend its HEAD column, or use --plain.", file)
        yield "".join(map(format_tree, lift(batch, record=False)))
