"""xproj sources"""

import json
from typing import Annotated

from typer import Argument

from xproj.cli._options import Encoding, Json


def command(
    target: Annotated[
        str, Argument(metavar="TARGET", help="Tagged target text, in CoNLL-U or CoNLL-X.")
    ],
    sources: Annotated[
        list[str], Argument(metavar="SOURCE...", help="A treebank for each candidate source.")
    ],
    as_json: Json = False,
    encoding: Encoding = None,
) -> None:
    """Rank source treebanks by how like the target's their tag trigrams are (KLcpos3).

    Lower is closer. The weight is the source's share of the vote in the delex recipe. Only tags
    are read.

    \b
    Example:
      xproj sources ro-tagged.conllu fr.conllu it.conllu de.conllu
    """
    from xproj.commands.sources import ranked_treebanks

    ranking = ranked_treebanks(target, sources, encoding)
    if as_json:
        rows = [{"source": name, "klcpos3": kl, "weight": weight} for name, kl, weight in ranking]
        print(json.dumps(rows, indent=2))
        return
    print("KLcpos3  weight  source")
    for name, divergence, weight in ranking:
        print(f"{divergence:7.3f}  {weight:6.3f}  {name}")
