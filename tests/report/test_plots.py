from base64 import b64decode
from collections import Counter
from xml.etree import ElementTree

import numpy as np
import pytest

from tests.report.corpus import HOSTILE
from xproj.report import plots
from xproj.report.along import Along


def drawn(uri, tag):
    svg = ElementTree.fromstring(b64decode(uri.removeprefix("data:image/svg+xml;base64,")))
    return svg.findall(f"{{http://www.w3.org/2000/svg}}{tag}")


def epoch(updates, uas=None, las=None):
    return {"words": 100, "updates": updates, "dev_uas": uas, "dev_las": las}


def test_a_point_lies_level_with_the_tick_of_its_value():
    uri = plots.training([epoch(40, 60, 20), epoch(20, 80, 40)])
    ticks = {text.text: float(text.get("y")) - 4 for text in drawn(uri, "text")}
    heights = [float(point.get("cy")) for point in drawn(uri, "circle")]
    assert heights == pytest.approx([ticks[f"{n}"] for n in (40, 20, 60, 80, 20, 40)])
    assert {"dev UAS", "dev LAS", "1", "2"} <= set(ticks)


def test_names_stay_text_and_the_sources_without_a_colour_are_others():
    along = Along([0, 10], 10, np.ones((8, 2)))
    uri = plots.link_density(dict.fromkeys([*HOSTILE, "en", "de"], along), [])
    assert [text.text for text in drawn(uri, "text")][-6:] == [*HOSTILE[:5], "others"]
    assert len(drawn(uri, "polyline")) == len(HOSTILE) + 2


def test_nothing_to_show_still_gives_axes():
    for uri in (
        plots.training([epoch(0)]),
        plots.coverage(Counter(), Counter()),
        plots.link_density({}, []),
    ):
        assert any(text.text in ("0", "0%") for text in drawn(uri, "text"))
