"""Word clusters in the format of Liang's Brown clustering: bit string, word and count."""

import re
from collections.abc import Mapping

from xproj.base.errors import InputError
from xproj.formats.storage.files import Location, atomic_write
from xproj.formats.text.decoding import read_lines, split_tokens

_BITS = re.compile("[01]+")
_WORD = re.compile(r"\S+( \S+)*")
_CURE = "Give each line a bit string, a tab and a word, as in the `paths` file of Brown clustering."


def read_clusters(path: Location) -> dict[str, str]:
    """Word to bit string. Of a word that is listed twice, the first line counts."""
    clusters: dict[str, str] = {}
    for number, line in enumerate(read_lines(path), 1):
        if not line.strip():
            continue
        # Between tabs a word may hold spaces.
        fields = line.split("\t") if "\t" in line else split_tokens(line)
        bits, word, *rest = [*(field.strip(" ") for field in fields if field.strip(" ")), ""]
        if not _BITS.fullmatch(bits) or not word or len(rest) > 2:
            raise InputError(f"not a cluster: {line[:60]!r}", _CURE, path, number)
        clusters.setdefault(word, bits)
    if not clusters:
        raise InputError("there are no clusters here", _CURE, path)
    return clusters


def write_clusters(path: Location, clusters: Mapping[str, str]) -> None:
    """Words that a line cannot hold are left out."""
    lines = (f"{bits}\t{word}\n" for word, bits in clusters.items() if _WORD.fullmatch(word))
    with atomic_write(path) as stream:
        stream.write("".join(sorted(lines)).encode())
