"""xproj info"""

import json
from collections.abc import Iterator
from typing import Annotated, Any

from typer import Argument

from xproj.cli._options import Json

_TITLE_WIDTH = 15


def command(
    model: Annotated[str, Argument(metavar="MODEL", help="A model file.")], as_json: Json = False
) -> None:
    """Show a model's language, tag set, recipe, training data and versions.

    \b
    Example:
      xproj info out/parser.model
    """
    from xproj.cli._output import write_text
    from xproj.model.model import read_model

    loaded = read_model(model)
    facts = {
        "language": None,
        "tag_set": loaded.parser.tag_set,
        "reads": "plain text or CoNLL-U" if loaded.tagger else "tagged CoNLL-U",
        "also_predicts": loaded.analyser.predicts or None,
        "recipe": None,
        "training_data": None,
        **loaded.info,
        "labels": list(loaded.parser.labels),
        **loaded.parser.describe(),
    }
    if as_json:
        write_text([json.dumps(facts, indent=2, ensure_ascii=False), "\n"], None)
    else:
        write_text(_table(facts), None)


def _table(facts: dict[str, Any]) -> Iterator[str]:
    for key, value in facts.items():
        title = key.replace("_", " ")
        for line in value if key == "members" else [_shown(value)]:
            # A model may come from anyone, and must not drive the terminal.
            safe = "".join(c if c.isprintable() else " " for c in line)
            yield f"{title:<{_TITLE_WIDTH - 1}} {safe}\n"
            title = ""


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return "; ".join(
            f"{key} ({_shown(item)})" if isinstance(item, dict) else f"{key} {_shown(item)}"
            for key, item in value.items()
            if item != {}
        )
    if isinstance(value, list):
        return ", ".join(map(_shown, value))
    return "-" if value is None or value == "" else str(value)
