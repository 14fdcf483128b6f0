import gzip
import tracemalloc
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.toy import PACKERS, piped, written
from xproj import InputError
from xproj.formats.text.decoding import decode_blocks, lines_of, read_lines, split_tokens

LINES = ["Ça coûte 5 € – très cher.", "", "Två öar"]
TEXT = "\n".join(LINES) + "\n"
SAVED = {
    "utf-8 with a mark": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16-be with a mark": f"\ufeff{TEXT}".encode("utf-16-be"),
    "utf-16-le with no mark": TEXT.encode("utf-16-le"),
    "utf-16-be with no mark": TEXT.encode("utf-16-be"),
    "utf-32": TEXT.encode("utf-32"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "crlf converted twice": TEXT.replace("\n", "\r\r\n").encode(),
    "no final newline": TEXT[:-1].encode(),
    "decomposed": unicodedata.normalize("NFD", TEXT).encode(),
    "joined with cat": b"".join(f"{line}\n".encode("utf-8-sig") for line in LINES),
    **{name: pack(TEXT.encode()) for name, pack in PACKERS.items()},
    "utf-16 in gzip": gzip.compress(TEXT.encode("utf-16")),
}


@pytest.mark.parametrize("place", [written, piped])
@pytest.mark.parametrize("way", SAVED)
def test_every_way_of_saving_gives_the_same_lines(tmp_path, way, place):
    assert list(read_lines(place(tmp_path / "text", SAVED[way]))) == LINES


@given(st.sampled_from(["utf-8", "utf-16"]), st.integers(2, 9))
def test_chunks_may_end_inside_a_character_or_a_line_end(encoding, size):
    content = unicodedata.normalize("NFD", TEXT).replace("\n", "\r\n").encode(encoding)
    chunks = (content[start : start + size] for start in range(0, len(content), size))
    assert list(lines_of(decode_blocks(chunks, "text", None))) == LINES


def test_a_legacy_encoding_must_be_named(tmp_path):
    path = written(tmp_path / "text", f"plain\nplain\n{TEXT}".encode("windows-1252"))
    assert list(read_lines(path, "windows-1252"))[2:] == LINES
    with pytest.raises(InputError, match=r"line 3: byte 0xC7 is not UTF-8.*`encoding`"):
        list(read_lines(path))


def test_the_line_of_a_bad_byte_is_right_far_into_a_file(tmp_path):
    path = written(tmp_path / "text", "très bien\n".encode() * 300_000 + b"tr\xe8s\n")
    with pytest.raises(InputError, match="line 300001:"):
        list(read_lines(path))


def test_utf8_is_not_garbled_by_a_setting_meant_for_the_other_side(tmp_path, capsys):
    assert list(read_lines(written(tmp_path / "text", TEXT), "latin-1")) == LINES
    assert "is UTF-8" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["klingon", "rot13", "zip"])
def test_an_unknown_encoding(tmp_path, name):
    with pytest.raises(InputError, match="no encoding called"):
        list(read_lines(written(tmp_path / "text", TEXT), name))


@pytest.mark.parametrize("character", "\x85\u2028\u2029\x0c\x0b\x1c\r\t")
def test_only_a_line_feed_ends_a_line(tmp_path, character):
    path = written(tmp_path / "text", f"one{character}more\ntwo\n")
    assert list(read_lines(path)) == [f"one{character}more", "two"]


def test_a_file_of_carriage_returns_is_not_taken_for_one_sentence(tmp_path):
    assert list(read_lines(written(tmp_path / "mac", "One.\rTwo.\r"))) == ["One.", "Two."]


def test_only_spaces_and_tabs_part_tokens():
    assert split_tokens(" 10\u00a0000  a\u2009b\tc ") == ["10\u00a0000", "a\u2009b", "c"]


def test_a_line_of_a_gigabyte_is_refused_in_bounded_memory(tmp_path):
    content = gzip.compress(b"short\n") + gzip.compress(b"x" * 2**20) * 1024
    path = written(tmp_path / "text", content)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="line 2: a line is longer than"):
            list(read_lines(path))
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()
