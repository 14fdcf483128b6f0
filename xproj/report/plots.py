"""The report's plots, as SVG in data URIs. They suit a light or a dark page."""

from base64 import b64encode
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from math import ceil, floor, log10
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

from xproj.projection.survey import COVERAGE_STEPS
from xproj.report.along import Along, Fault

_INK, _RULE, _BLUE, _GREY, _RED = "#7b838f", "#8a919c40", "#3f7fc4", "#8a919c70", "#d0453a1f"
_SERIES = (_BLUE, "#cf8514", "#2a9d78", "#8256d0", "#c2578f", "#7b838f")
_WIDTH, _HEIGHT, _LEFT, _RIGHT, _TOP, _BOTTOM = 450, 230, 44, 426, 28, 188
_FONT, _LETTER = "font: 12.5px 'Helvetica Neue', Arial, sans-serif", 6.6  # a letter's mean width
_MOST_MARKED = 30  # points of a line


class _Plot:
    """Axes from `first` to `last`, and from 0 to `top`."""

    def __init__(self, name: str, first: float, last: float, top: float, unit: str = "") -> None:
        self._first, self._span, self._top = first, (last - first) or 1, top or 1
        self._legend_end: float = _LEFT
        size = {"width": f"{_WIDTH}", "height": f"{_HEIGHT}", "viewBox": f"0 0 {_WIDTH} {_HEIGHT}"}
        self._svg = Element("svg", size, xmlns="http://www.w3.org/2000/svg", style=_FONT)
        self._text(name, (_LEFT + _RIGHT) / 2, _HEIGHT - 6)
        for tick in _ticks(0, self._top):
            self._add("path", d=f"M{_LEFT},{self._y(tick)}H{_RIGHT}", stroke=_RULE)
            self._text(f"{tick:,}{unit}", _LEFT - 6, self._y(tick) + 4, "end")

    def mark(self, ticks: Mapping[float, str]) -> None:
        for x, name in ticks.items():
            self._text(name, self._x(x), _BOTTOM + 17)

    def line(self, xs: Iterable[float], ys: Iterable[float], colour: str) -> None:
        points = [(self._x(x), self._y(y)) for x, y in zip(xs, ys, strict=True)]
        path = " ".join(f"{x},{y}" for x, y in points)
        self._add("polyline", points=path, fill="none", stroke=colour, stroke_width=1.7)
        for x, y in points if len(points) <= _MOST_MARKED else ():
            self._add("circle", cx=x, cy=y, r=2.5, fill=colour)

    def box(self, left: float, right: float, low: float, high: float, colour: str) -> None:
        corners = f"M{self._x(left)},{self._y(low)}V{self._y(high)}H{self._x(right)}V{self._y(low)}"
        self._add("path", d=f"{corners}Z", fill=colour, shape_rendering="crispEdges")

    def name(self, name: str, colour: str) -> None:
        """Add to the legend."""
        self._add("rect", x=self._legend_end, y=10, width=12, height=5, fill=colour)
        self._text(name, self._legend_end + 16, 17, "start")
        self._legend_end += round(30 + _LETTER * len(name))

    def data_uri(self) -> str:
        return f"data:image/svg+xml;base64,{b64encode(tostring(self._svg)).decode()}"

    def _x(self, x: float) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * float(x - self._first) / self._span, 1)

    def _y(self, y: float) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * float(y) / self._top, 1)

    def _text(self, text: str, x: float, y: float, anchor: str = "middle") -> None:
        self._add("text", x=x, y=y, fill=_INK, text_anchor=anchor).text = text

    def _add(self, tag: str, **values: object) -> Element:
        return SubElement(self._svg, tag, {k.replace("_", "-"): f"{v}" for k, v in values.items()})


def link_density(sources: Mapping[str, Along], faults: Sequence[Fault]) -> str:
    edges = [
        start + n * each.width for each in sources.values() for start in each.starts for n in (0, 1)
    ]
    first, last = min(edges, default=0), max(edges, default=1)
    plot = _Plot("sentence id", first, last, 104, "%")
    plot.mark({tick: f"{tick:,}" for tick in _ticks(first, last)})
    for start, end in sorted({(fault.first_id, fault.last_id) for fault in faults}):
        plot.box(max(start, first), min(end, last), 0, 104, _RED)
    for number, (name, along) in enumerate(sources.items()):
        colour = _SERIES[min(number, len(_SERIES) - 1)]
        plot.line((start + along.width / 2 for start in along.starts), 100 * along.density, colour)
        if number < len(_SERIES):
            plot.name("others" if number == len(_SERIES) - 1 < len(sources) - 1 else name, colour)
    return plot.data_uri()


def coverage(every: Counter[str], kept: Counter[str]) -> str:
    step = 100 / COVERAGE_STEPS
    tops, shares = (
        [100 * counts[str(n)] / max(every.total(), 1) for n in range(COVERAGE_STEPS + 1)]
        for counts in (every, kept)
    )
    plot = _Plot("words with a head", 0, 100 + step, 1.05 * max(tops), "%")
    plot.mark({0: "0%", 25: "25%", 50: "50%", 75: "75%", 100 + step / 2: "all"})
    for number, (top, share) in enumerate(zip(tops, shares, strict=True)):
        plot.box(step * number, step * (number + 1), 0, share, _BLUE)
        plot.box(step * number, step * (number + 1), share, top, _GREY)
    plot.name("kept", _BLUE)
    plot.name("dropped", _GREY)
    return plot.data_uri()


def training(epochs: Sequence[Mapping[str, Any]]) -> str:
    curves = {"updates per 100 words": [100 * e["updates"] / max(e["words"], 1) for e in epochs]}
    if all(epoch["dev_uas"] is not None for epoch in epochs):
        curves |= {
            f"dev {s.upper()}": [epoch[f"dev_{s}"] for epoch in epochs] for s in ("uas", "las")
        }
    plot = _Plot("epoch", 0.5, len(epochs) + 0.5, 1.05 * max(map(max, curves.values())))
    plot.mark({tick: str(tick) for tick in _ticks(1, len(epochs), most=10)})
    for (name, values), colour in zip(curves.items(), _SERIES, strict=False):
        plot.line(range(1, len(epochs) + 1), values, colour)
        plot.name(name, colour)
    return plot.data_uri()


def _ticks(first: float, last: float, most: int = 5) -> range:
    """Round whole numbers, with no more than `most` steps between the ends."""
    least = max((last - first) / most, 1)
    power = 10 ** floor(log10(least))
    step = next(n * power for n in (1, 2, 5, 10) if n * power >= least)
    return range(ceil(first / step) * step, floor(last) + 1, step)
