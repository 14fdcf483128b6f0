import gzip
import random

import pytest

from tests.toy import PACKERS, tarred, written, zipped
from xproj import InputError
from xproj.formats.text.containers import read_bytes, write_bytes

CONTENT = random.Random(1).randbytes(5000).hex().encode()


def content_of(path, language=None):
    return b"".join(read_bytes(path, language))


@pytest.mark.parametrize("way", PACKERS)
@pytest.mark.parametrize("lost", [4, 2000])
def test_a_truncated_file_is_never_taken_for_a_whole_one(tmp_path, way, lost):
    with pytest.raises(InputError, match="cut short"):
        content_of(written(tmp_path / "text", PACKERS[way](CONTENT)[:-lost]))


@pytest.mark.parametrize("way", ["gzip", "bzip2", "xz", "zstd"])
def test_compressed_files_joined_with_cat(tmp_path, way):
    assert content_of(written(tmp_path / "text", PACKERS[way](CONTENT) * 2)) == CONTENT * 2


def test_the_name_does_not_decide(tmp_path):
    assert content_of(written(tmp_path / "text.gz", "BZh, she said")) == b"BZh, she said"


@pytest.mark.parametrize(("name", "pack"), [("c.zip", zipped), ("c.tgz", tarred)])
def test_a_member_is_chosen_by_name_or_language(tmp_path, name, pack):
    members = {"d/c.en": b"one", "d/c.sv.gz": gzip.compress(b"ett"), "__MACOSX/d/._c.en": b"?"}
    path = written(tmp_path / name, pack(members))
    assert content_of(path, "en") == content_of(path / "d/c.en") == b"one"
    assert content_of(path, "sv") == b"ett"
    with pytest.raises(InputError, match=r"holds both d/c\.en and d/c\.sv\.gz"):
        content_of(path)
    with pytest.raises(InputError, match=r"no file that ends in \.de; it holds d/c\.en"):
        content_of(path, "de")


@pytest.mark.parametrize("pack", [zipped, tarred])
@pytest.mark.parametrize("name", ["../x", "a/../../x", "/x", "..\\x"])
def test_a_member_that_points_outside_is_refused(tmp_path, pack, name):
    (tmp_path / "inner").mkdir()
    path = written(tmp_path / "inner" / "corpus", pack({"c.en": b"one", name: b"two"}))
    with pytest.raises(InputError, match="points outside"):
        content_of(path, "en")
    assert sorted(tmp_path.rglob("*")) == [path.parent, path]


@pytest.mark.parametrize("suffix", [".gz", ".bz2", ".xz", ".zst"])
def test_output_is_compressed_as_its_name_says(tmp_path, suffix):
    path = tmp_path / f"out{suffix}"
    with write_bytes(path) as stream:
        stream.write(CONTENT)
    assert path.stat().st_size < len(CONTENT)
    assert content_of(path) == CONTENT
