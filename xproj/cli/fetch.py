"""xproj fetch"""

import re
import shlex
from math import inf
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.fetch import MAX_MEGABYTES, NAME, UD_RELEASE

_LANGUAGE = r"[a-z]{2,3}([_-][A-Za-z0-9]+)*"


def command(
    targets: Annotated[
        list[str],
        Argument(metavar="TARGET...", help="Language codes such as wo or wol; or all; or wals."),
    ],
    sources: Annotated[
        list[str] | None,
        Option("--source", metavar="CODE", help="A language to learn from. Repeatable."),
    ] = None,
    out: Annotated[Path, Option(metavar="DIR", help="The folder to fill.")] = Path("data"),
    corpora: Annotated[
        list[str] | None,
        Option("--corpus", metavar="NAME", help="An OPUS corpus. Repeatable."),
    ] = None,
    bible: Annotated[
        str | None, Option(metavar="ID", help="eBible's id of the translation to take.")
    ] = None,
    max_size: Annotated[
        float | None,
        Option(
            metavar="MB",
            min=1,
            help=f"For each target. Default: {MAX_MEGABYTES}; no limit with --corpus.",
        ),
    ] = None,
    dry_run: Annotated[
        bool, Option("--dry-run", help="List what would be fetched, and stop.")
    ] = False,
    treebanks: Annotated[
        list[str] | None,
        Option("--treebank", metavar="CODE=NAME", help="Another UD treebank: en=English-GUM."),
    ] = None,
    ud_release: Annotated[str, Option(metavar="VERSION", help="The release of UD.")] = UD_RELEASE,
) -> None:
    """Find parallel text for some languages on eBible and OPUS, download it with the UD treebanks
    of their relatives and of other candidate sources, and write a config for `xproj run`.
    `all` is each language of eBible that has no treebank.

    Run again after a break, it goes on where it stopped. `xproj fetch wals` downloads the World
    Atlas of Language Structures.

    \b
    Examples:
      xproj fetch wol
      xproj run data/wol.toml --out out
      xproj fetch gv br hat
      xproj fetch sv --source en --source de --corpus Europarl
    """
    from xproj.base.languages import individual_code, same_language
    from xproj.fetch.choice import Wishes
    from xproj.fetch.experiment import Experiment
    from xproj.fetch.wals import fetch_wals

    if targets == ["wals"]:
        fetch_wals(out / "wals")
        say("In a config, give this folder as `wals` under [transfer]:")
        print(out / "wals")
        return
    targets, sources = (
        list({individual_code(code): code for each in codes for code in each.split(",")}.values())
        for codes in (targets * (targets != ["all"]), sources or [])
    )
    corpora = list(dict.fromkeys(corpora or []))
    _check([*targets, *sources], _LANGUAGE, "a language code", "sv")
    _check(corpora, NAME, "a corpus name", "Europarl")
    _check(treebanks or [], f"{_LANGUAGE}={NAME}", "a language and treebank", "en=English-GUM")
    _check([ud_release], r"\d+\.\d+", "a UD release", UD_RELEASE)
    for target in targets:
        if any(same_language(target, code) for code in sources or ["en"] * bool(corpora)):
            raise InputError(f"{target} cannot be its own source", "Name another with --source.")
    if (bible and len(targets) != 1) or (corpora and not targets):
        raise InputError(f"--{'bible' if bible else 'corpus'} is for one target", "Name one.")
    chosen = dict(each.split("=") for each in treebanks or [])
    most_bytes = 1e6 * (max_size or (inf if corpora else MAX_MEGABYTES))
    wishes = Wishes(targets, most_bytes, sources, corpora, bible, chosen)
    experiment = Experiment(wishes, ud_release, out)
    if dry_run:
        print(*experiment.plan(), sep="\n")
        return
    config, downloads = experiment.fetch()
    say("\n  ".join(["Fetched, with the licence of each:", *map(str, downloads)]))
    say(f"Next: xproj run {shlex.quote(str(config))} --out out")
    print(config)


def _check(values: list[str], pattern: str, kind: str, example: str) -> None:
    for value in values:
        if not re.fullmatch(pattern, value):
            raise InputError(f"{value!r} is not {kind}", f"Write it like {example}.")
