"""xproj sources"""

import json
from typing import Annotated, Any

from typer import Argument, Option

from xproj.base.errors import InputError
from xproj.base.progress import quietly
from xproj.cli._options import Encoding, Json


def command(
    target: Annotated[
        str,
        Argument(metavar="CONFIG|TARGET", help="A run's config; or tagged target text, in CoNLL."),
    ],
    sources: Annotated[
        list[str] | None,
        Argument(metavar="[SOURCE...]", help="After TARGET, a treebank for each candidate."),
    ] = None,
    cache: Annotated[
        str | None, Option(metavar="DIR", help="Stage results, to share with `xproj run`.")
    ] = None,
    as_json: Json = False,
    encoding: Encoding = None,
) -> None:
    """Rank the candidate sources of each target, as a run would, and train none of them.

    Given tagged text and treebanks in place of a config, it ranks those by how like the target's
    their tag trigrams are (KLcpos3). Lower is closer, and the weight is the source's share of the
    vote in the delex recipe.

    \b
    Examples:
      xproj sources config.toml
      xproj sources ro-tagged.conllu fr.conllu it.conllu de.conllu
    """
    from xproj.commands.sources import ranked_candidates, ranked_treebanks
    from xproj.config.loader import config_of

    rows: list[dict[str, Any]]
    if sources:
        ranking = ranked_treebanks(target, sources, encoding)
        rows = [{"source": name, "klcpos3": kl, "weight": weight} for name, kl, weight in ranking]
        lines = [f"{kl:7.3f}  {weight:6.3f}  {name}" for name, kl, weight in ranking]
        title = "KLcpos3  weight  source"
    elif ".conll" in target:
        raise InputError("there is no treebank to rank", "Name some after the tagged text.")
    else:
        with quietly():
            rows = ranked_candidates(config_of(target), cache)
        lines, title = list(map(_line, rows)), "target  source  chosen  score  why"
    print(json.dumps(rows, indent=2) if as_json else "\n".join([title, *lines]))


def _line(row: dict[str, Any]) -> str:
    chosen = "yes" if row["votes"] or row["teaches"] else "no"
    return "{target:6}  {source:6}  {0:6}  {score:5.2f}  {reason}".format(chosen, **row)
