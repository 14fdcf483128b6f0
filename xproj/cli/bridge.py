"""xproj bridge"""

from typing import Annotated, Literal

from typer import Argument, Option

from xproj.base.errors import InputError
from xproj.cli._options import Encoding, Output


def command(
    source: Annotated[str, Argument(metavar="SOURCE", help="Tokenised text, or *.conllu.")],
    target: Annotated[str, Argument(metavar="TARGET", help="Its translation, in the same form.")],
    bitext: Annotated[
        tuple[str, str],
        Option(metavar="SOURCE BRIDGE", help="The large bitext of the source and the bridge."),
    ],
    lexicon: Annotated[
        str | None,
        Option(metavar="FILE", help="Lines of: bridge word, target word, optional weight."),
    ] = None,
    lexicon_text: Annotated[
        tuple[str, str] | None,
        Option(metavar="BRIDGE TARGET", help="Or a bitext to learn the lexicon from."),
    ] = None,
    lexicon_links: Annotated[
        str | None, Option(metavar="FILE", help="That bitext's links. Default: it is aligned here.")
    ] = None,
    variant: Annotated[
        Literal["cat-b", "tr-b", "b-tr", "b", "gloss-b", "param-b"] | None,
        Option(help="Default: param-b, or cat-b if there is no lexicon."),
    ] = None,
    raw: Annotated[
        bool, Option("--raw", help="Tokenise --bitext, and a --lexicon-text that has no links.")
    ] = False,
    output: Output = None,
    encoding: Encoding = None,
) -> None:
    """Word-align a very small bitext, helped by a bridge language related to the target.

    Writes a line of 0-based SOURCE-TARGET links for each pair: those on which both directions
    agree. A config takes the file as [[alignment]] forward.

    \b
    Example:
      xproj bridge small.en small.it --bitext large.en large.es --lexicon es-it.tsv -o en-it.links
    """
    from xproj.bridge.variants import WITHOUT_LEXICON, align_by_bridge
    from xproj.cli._output import check_output, write_text
    from xproj.commands.bridge import learnt_lexicon, pharaoh_lines, read_sides
    from xproj.formats.lexicons.word_list import read_word_list
    from xproj.projection.symmetrise import symmetrise

    variant = variant or ("param-b" if lexicon or lexicon_text else "cat-b")
    if lexicon_links and not lexicon_text:
        raise InputError("--lexicon-links has no text", "Add --lexicon-text BRIDGE TARGET.")
    if variant in WITHOUT_LEXICON and (lexicon or lexicon_text):
        raise InputError(f"{variant} uses no lexicon", "Leave it out, or choose another variant.")
    if variant not in WITHOUT_LEXICON and bool(lexicon) == bool(lexicon_text):
        raise InputError(f"{variant} needs one lexicon", "Give --lexicon or --lexicon-text.")
    inputs = source, target, *bitext, *(lexicon_text or ()), lexicon, lexicon_links
    check_output(output, filter(None, inputs))

    small, large = read_sides((source, target), encoding), read_sides(bitext, encoding, raw)
    entries = read_word_list(lexicon, encoding) if lexicon else None
    if lexicon_text:
        text = read_sides(lexicon_text, encoding, raw and not lexicon_links)
        entries = learnt_lexicon(text, lexicon_links)
    links = symmetrise(*align_by_bridge(variant, small, large, entries), "intersection")
    write_text(pharaoh_lines(links), output)
