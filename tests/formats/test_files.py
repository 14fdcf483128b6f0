import os
import sys

import pytest

from tests.toy import written, zipped
from xproj import InputError
from xproj.formats.storage.files import atomic_write, check_writable, expand, open_binary
from xproj.formats.text.decoding import read_lines


def test_globs(tmp_path):
    for name in ["a/2.txt", "a/1.txt", "a/.hidden.txt", "b/3.txt", "b/[odd].txt"]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        written(tmp_path / name, "")
    found = [os.path.relpath(path, tmp_path) for path in expand(tmp_path / "*" / "?.txt")]
    assert found == ["a/1.txt", "a/2.txt", "b/3.txt"]
    assert len(expand(tmp_path / "a" / "*")) == 2
    assert expand(tmp_path / "b/[odd].txt") == [str(tmp_path / "b/[odd].txt")]
    with pytest.raises(InputError, match="no file matches"):
        expand(tmp_path / "*.conllu")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can widen a pipe")
def test_a_pipe_hands_over_a_megabyte_at_once():
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    with open_binary(f"/dev/fd/{reader}") as stream:
        os.write(writer, bytes(1_000_000))
        assert len(stream.read1(2_000_000)) == 1_000_000
    os.close(reader)
    os.close(writer)


def test_a_member_of_an_archive_is_a_path(tmp_path):
    member = written(tmp_path / "c.zip", zipped({"c.sv": "ett\n"})) / "c.sv"
    assert expand(member) == [str(member)]


def test_file_uris(tmp_path):
    folder = (tmp_path / "två ord").as_uri()
    with atomic_write(f"{folder}/a.txt") as stream:
        stream.write(b"one\n")
    assert (tmp_path / "två ord" / "a.txt").read_text() == "one\n"
    assert [list(read_lines(path)) for path in expand(f"{folder}/*.txt")] == [["one"]]


@pytest.mark.parametrize(("name", "cause"), [("missing", "no such file"), (".", "a folder")])
def test_what_cannot_be_read(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        list(read_lines(tmp_path / name))


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = written(tmp_path / "out", "old")
    with pytest.raises(KeyboardInterrupt), atomic_write(path) as stream:
        stream.write(b"new")
        raise KeyboardInterrupt
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_a_write_keeps_links_and_permissions(tmp_path):
    real, link = written(tmp_path / "real", "old"), tmp_path / "link"
    real.chmod(0o600)
    link.symlink_to(real)
    with atomic_write(link) as stream:
        stream.write(b"new")
    assert link.is_symlink()
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("new", 0o600)


def test_an_unwritable_place_shows_before_anything_is_written(tmp_path):
    check_writable(tmp_path / "out")
    assert not list(tmp_path.iterdir())
    with pytest.raises(InputError, match="cannot be written"):
        check_writable(written(tmp_path / "file", "") / "out")
    with pytest.raises(InputError, match="a folder"):
        check_writable(tmp_path)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs the always-full device")
def test_a_full_disk():
    with pytest.raises(InputError, match="the disk is full"), atomic_write("/dev/full") as stream:
        stream.write(b"text")
