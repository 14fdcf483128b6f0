import re
from collections import Counter
from pathlib import Path

SOURCES = list((Path(__file__).parents[1] / "xproj").rglob("*.py"))


def test_no_two_classes_share_a_name():
    names = Counter(
        name for file in SOURCES for name in re.findall(r"(?m)^class ([A-Z]\w*)", file.read_text())
    )
    assert "Model" in names
    assert [name for name, count in names.items() if count > 1] == []
