import pickle

import numpy as np
import pytest

from tests.toy import piped, written
from xproj import InputError
from xproj.base.arrays import Stored
from xproj.formats import model_file
from xproj.formats.model_file import read_parts, write_parts

ARRAYS = {
    "weights": np.arange(60, dtype=np.float32).reshape(3, 20)[:, ::2],
    "mask": np.array([True, False, True]),
    "none": np.empty((0, 4), np.int16),
    "packed": np.array([[-32768, -256, -1], [0, 255, 32767]], np.int16).T,
}
PARTS = {"parser": Stored({"labels": ["é"], "beam": np.int64(8)}, ARRAYS), "info": Stored({}, {})}


@pytest.fixture
def saved(tmp_path):
    write_parts(tmp_path / "model", PARTS)
    return tmp_path / "model"


def test_parts_come_back_from_a_path_a_uri_or_a_pipe(saved):
    for path in (saved, saved.as_uri(), piped(saved.with_name("pipe"), saved.read_bytes())):
        parts = read_parts(path)
        assert [part.settings for part in parts.values()] == [{"labels": ["é"], "beam": 8}, {}]
        for name, array in ARRAYS.items():
            np.testing.assert_array_equal(parts["parser"].arrays[name], array, strict=True)


def test_arrays_are_mapped_and_writing_to_them_leaves_the_file_alone(saved):
    before = saved.read_bytes()
    weights = base = read_parts(saved)["parser"].arrays["weights"]
    while isinstance(base.base, np.ndarray):
        base = base.base
    assert isinstance(base, np.memmap)
    assert weights.flags.aligned
    weights[:] = 0
    assert saved.read_bytes() == before


def test_a_table_of_few_and_small_weights_takes_little_room(tmp_path):
    random = np.random.default_rng(1)
    weights = (random.integers(-8, 8, 100_000) * (random.random(100_000) < 0.3)).astype(np.int16)
    write_parts(tmp_path / "model", {"parser": Stored({}, {"moves": weights})})
    assert (tmp_path / "model").stat().st_size < weights.nbytes / 2
    read = read_parts(tmp_path / "model")["parser"].arrays["moves"]
    assert read.flags.writeable
    np.testing.assert_array_equal(read, weights, strict=True)


def test_a_model_cut_anywhere_is_called_truncated(saved):
    content = saved.read_bytes()
    for size in [*range(1, 12), *range(12, len(content), 37), len(content) - 1]:
        with pytest.raises(InputError, match="truncated"):
            read_parts(written(saved.with_name(f"cut{size}"), content[:size]))


@pytest.mark.parametrize("bits", [0x80, 0x01, 0x02, 0x07])  # make the version a 2, a 1, a 4
def test_a_change_to_any_byte_is_an_error(saved, bits):
    content = saved.read_bytes()
    for offset in range(len(content)):
        changed = bytearray(content)
        changed[offset] ^= bits
        with pytest.raises(InputError, match=r"damaged|truncated|version 4"):
            read_parts(written(saved, bytes(changed)))


def test_a_changed_weight_fails_the_checksum(saved):
    content = bytearray(saved.read_bytes())
    content[content.index(ARRAYS["weights"].tobytes()) + 9] ^= 0x80
    with pytest.raises(InputError, match="the model is damaged: its checksum does not match"):
        read_parts(written(saved, bytes(content)))


def test_a_newer_format(saved, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(model_file, "FORMAT_VERSION", 4)
        write_parts(saved, PARTS)
    with pytest.raises(InputError, match=r"version 4, newer than this xproj's 3\. Upgrade"):
        read_parts(saved)


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"", "empty"), (pickle.dumps({}), "not an xproj model"), (b"ARROW1" * 9, "damaged")],
)
def test_other_files(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read_parts(written(tmp_path / "model", content))
