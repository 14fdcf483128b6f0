import pytest

from tests.toy import written
from xproj.base.errors import InputError
from xproj.formats.lexicons.brown import read_clusters, write_clusters

CLUSTERS = {"dog": "010", "1": "11"}


@pytest.mark.parametrize(
    "text", ["010\tdog\t7\n11\t1\t2\n", "\ufeff010 dog\r\n\r\n11  1", "010\tdog\t\n11\t1\n0\tdog\n"]
)
def test_layouts(tmp_path, text):
    assert read_clusters(written(tmp_path / "paths", text)) == CLUSTERS


@pytest.mark.parametrize(("text", "line"), [("0\ta\ndog\t12\n", 2), ("010\n", 1), ("\n", None)])
def test_other_files_are_refused(tmp_path, text, line):
    with pytest.raises(InputError) as error:
        read_clusters(written(tmp_path / "paths", text))
    assert error.value.line == line


def test_round_trip(tmp_path):
    write_clusters(tmp_path / "paths", {**CLUSTERS, "5 000": "1", "a\nb": "0", "": "0"})
    assert read_clusters(tmp_path / "paths") == {**CLUSTERS, "5 000": "1"}
