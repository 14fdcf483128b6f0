"""Fill in the templates. Everything is escaped, so a user's text stays text."""

import json
import re
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from xproj.report.drawing import VOTE_COLOURS, draw, vote_colour
from xproj.report.examples import is_right_to_left
from xproj.report.reasons import why_dropped, why_headless

_CODE = re.compile(r"`([^`]+)`|(\[\[?[a-z_]+\]\]?)")


def render(template: str, **values: Any) -> str:
    text = _environment().get_template(template).render(values)
    return text.encode(errors="backslashreplace").decode()  # a file's name may be no UTF-8


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    helpers = (draw, heaviest, is_right_to_left, vote_colour, why_dropped, why_headless)
    environment.globals |= {helper.__name__: helper for helper in helpers}
    environment.globals["VOTE_COLOURS"] = VOTE_COLOURS
    environment.filters |= {
        "number": "{:,}".format,
        "percent": _percent,
        "prose": _prose,
        "json": lambda value: json.dumps(value, ensure_ascii=False),
    }
    return environment


def heaviest(sources: list[str], weights: list[float] | None, most: int = 3) -> list[str]:
    by_weight = dict(zip(sources, weights or [0] * len(sources), strict=True))
    return sorted(sources, key=lambda code: -by_weight[code])[:most]


def _percent(share: float) -> str:
    return "<1%" if 0 < share < 0.005 else f"{share:.0%}"


def _prose(text: str) -> Markup:
    """Messages mark keys with backticks and sections with brackets."""
    return Markup(_CODE.sub(lambda code: f"<code>{code[1] or code[2]}</code>", str(escape(text))))
