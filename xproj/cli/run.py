"""xproj run"""

from typing import Annotated, Any

from typer import Argument, Exit, Option

from xproj.base.errors import InputError
from xproj.base.progress import quietly
from xproj.cli import INPUT_ERROR
from xproj.cli._options import Cache, Master

Text = str | None
Texts = list[str] | None

_SOME_FAILED = 3


def _flag(metavar: str, meaning: str) -> Any:
    return Option(metavar=metavar, help=f"With no CONFIG: {meaning}.")


def command(
    out: Annotated[str, Option(metavar="DIR", help="A new folder, or that of an earlier run.")],
    config: Annotated[
        Text, Argument(metavar="[CONFIG]", help="A TOML file; see docs/reference/config.md.")
    ] = None,
    master: Master = None,
    cache: Cache = None,
    until: Annotated[
        Text, Option(metavar="STAGE", help="Stop after this stage, such as align or project.")
    ] = None,
    recipe: Annotated[Text, Option(metavar="NAME", help="One of `xproj recipes`.")] = None,
    quiet: Annotated[bool, Option("--quiet", help="Show warnings, and no progress.")] = False,
    target: Annotated[Text, _flag("CODE", "the language that gets a parser")] = None,
    target_text: Annotated[Text, _flag("FILE", "its text, a sentence a line")] = None,
    source: Annotated[Text, _flag("CODE", "the language that has a treebank")] = None,
    source_text: Annotated[Text, _flag("FILE", "the same lines in that language")] = None,
    treebank: Annotated[Texts, _flag("FILE", "the source's treebank")] = None,
    tagged: Annotated[Texts, _flag("FILE", "tagged target text, if you have any")] = None,
    test: Annotated[Texts, _flag("FILE", "target trees to score on, if you have any")] = None,
) -> None:
    """Make a parser for a language from parallel text, by a config file or by flags.

    The same command resumes a run that was stopped, and redoes only the stages that a changed
    file or setting affects. A config with `targets` makes a parser for each; the exit status is 3
    if some of them fail.

    \b
    Examples:
      xproj run config.toml --out out
      xproj run --target sv --target-text europarl.sv --source en \\
          --source-text europarl.en --treebank en-train.conllu --out out
    """
    from xproj.cli._summary import job_summary, summary
    from xproj.commands.run import run_config, run_targets, run_until
    from xproj.config.loader import config_of

    needed = {"--target": target, "--target-text": target_text, "--source": source}
    needed |= {"--source-text": source_text}
    missing = [flag for flag, value in {**needed, "--treebank": treebank}.items() if not value]
    keys: dict[str, Any] = {"recipe": recipe} if recipe else {}
    if config is not None:
        if any(needed.values()) or treebank or tagged or test:
            cure = "Put the languages and files in the config, or leave the config out."
            raise InputError("both a config and flags name the input", cure)
    elif missing:
        raise InputError("there is nothing to run", f"Give a CONFIG, or {', '.join(missing)}.")
    else:
        keys |= {"target": target, "sources": [source], "treebanks": {source: treebank}}
        keys |= {"bitext": [{source: source_text, target: target_text}]}
        keys |= {"tagger": {"train": tagged or []}, "evaluate": {"test": test or []}}
    settings = config_of({} if config is None else config, keys)
    with quietly(quiet):
        if until is not None:
            for name, folder in run_until(until, settings, out, cache, master):
                print(f"{name}: {folder}")
        elif settings.target:
            print(summary(run_config(settings, out, cache, master), out))
        else:
            rows = run_targets(settings, out, cache, master).to_pylist()
            print(job_summary(rows, out))
            if failed := sum(row["status"] == "failed" for row in rows):
                raise Exit(INPUT_ERROR if failed == len(rows) else _SOME_FAILED)
