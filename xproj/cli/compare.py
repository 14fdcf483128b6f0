"""xproj compare"""

from typing import Annotated

from typer import Argument, Option

from xproj.base.errors import InputError
from xproj.cli._options import Cache, Json, Master

Texts = list[str] | None


def command(
    configs: Annotated[list[str], Argument(metavar="CONFIG...", help="A config for each target.")],
    out: Annotated[str, Option(metavar="DIR", help="A new folder, or a run's, for the stages.")],
    recipe: Annotated[Texts, Option(metavar="NAME", help="A recipe to try. Repeatable.")] = None,
    settings: Annotated[
        Texts, Option("--set", metavar="KEY=A,B", help="The values to try for a config key.")
    ] = None,
    study: Annotated[
        str | None, Option(metavar="FILE", help="Named variants, as in conf/studies/.")
    ] = None,
    dev: Annotated[bool, Option("--dev", help="Score on the dev set, not the test set.")] = False,
    punctuation: Annotated[bool, Option("--punctuation", help="Count punctuation too.")] = False,
    labels: Annotated[bool, Option("--labels", help="Add a table of UAS by label.")] = False,
    as_json: Json = False,
    master: Master = None,
    cache: Cache = None,
) -> None:
    """Run several recipes or settings, sharing their stages, and print one table of scores.

    Every combination of --study, --recipe and --set is a row. A gain is over the first row, with
    a 95% interval from a paired bootstrap over the gold sentences. Parsers get the gold tags.

    \b
    Examples:
      xproj compare sv.toml de.toml --out out --recipe lacroix2016 --recipe rasooli2015
      xproj compare sv.toml --out out --dev --set filter.min_coverage=0.5,0.8,1
    """
    import json

    from xproj.cli._comparison import comparison_table, label_table
    from xproj.cli._output import write_text
    from xproj.commands.compare import compare
    from xproj.config.study import crossed, read_study, setting_variants, varied_configs

    axes = [read_study(study)] if study else []
    axes += [{name: {"recipe": name} for name in recipe}] if recipe else []
    axes += map(setting_variants, settings or ())
    if not axes:
        raise InputError("there is nothing to compare", "Give --recipe, --set or --study.")
    varied = varied_configs(configs, crossed(axes))
    if not any(varied.values()):
        raise InputError("every variant's source is the target", "Give another source or target.")
    on = "dev" if dev else "test"
    figures = compare(varied, out, cache, master, on=on, punctuation=punctuation)
    if as_json:
        write_text([json.dumps(figures, indent=2), "\n"], None)
    else:
        write_text([comparison_table(figures), "\n" + label_table(figures) if labels else ""], None)
