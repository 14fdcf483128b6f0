import pyarrow as pa
import pytest

from tests.toy import written
from xproj.base.errors import InputError
from xproj.formats.lexicons.word_list import read_word_list


@pytest.mark.parametrize("gap", ["\t", " ", "  "])
def test_the_heaviest_translation_wins_and_repeats_add_up(tmp_path, gap):
    lines = ["# a comment", "Casa casa 0.5", "", '"pan" "pane"', "pan pagnotta 1.5", "pan pane"]
    path = written(tmp_path / "list", "\n".join(lines).replace(" ", gap).replace("#\t", "# "))
    translated = read_word_list(path).translate(pa.array(["casa", "pan", "agua"]))
    assert translated.to_pylist() == ["casa", "pane", None]


@pytest.mark.parametrize("line", ["pan", "pan pane -1", "pan pane nan", "a b 1 2", "a\t\t1"])
def test_a_faulty_line_is_named(tmp_path, line):
    with pytest.raises(InputError, match="line 2"):
        read_word_list(written(tmp_path / "list", f"casa casa\n{line}\n"))
