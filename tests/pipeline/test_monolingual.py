import pytest

from tests.toy import written
from xproj import InputError
from xproj.pipeline.inputs.monolingual import monolingual_sample


def test_a_large_text_is_sampled_from_all_along(tmp_path):
    file = written(tmp_path / "text", "".join(f"Line {n:05} of it.\n" for n in range(10_000)))
    numbers = [int(line[5:10]) for line in monolingual_sample([file], "xx", 5000)]
    assert 140 < len(numbers) <= 295 and numbers == list(range(0, 10_000, numbers[1]))


@pytest.mark.parametrize(
    ("content", "paragraphs"),
    [
        (
            "Rain fell. It was\ncold and\ndark.\n\nDay came\n",
            ["Rain fell. It was\rcold and\rdark.\r", "Day came"],
        ),
        ("\\id MRK\n\\c 1\n\\s Title\n\\v 1 Rain fell.\n", ["Rain fell."]),
    ],
)
def test_wrapped_text_and_scripture(tmp_path, content, paragraphs):
    assert monolingual_sample([written(tmp_path / "text", content)], "xx", 1000) == paragraphs


@pytest.mark.parametrize(
    ("content", "cause"),
    [("\n", "no text"), ("<html><p>Rain", "HTML"), ("เราไปเดินเล่นกันที่สวน", "without spaces")],
)
def test_faults(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        monolingual_sample([written(tmp_path / "text", content)], "xx", 1000)
