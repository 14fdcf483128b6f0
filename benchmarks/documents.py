"""Realign the panel's news after joining it into paragraphs and removing sentences.

    python -m benchmarks.documents

The target loses one line in twenty, at random. A pair is right if its two sides come from the same
lines; a line is found if it is in a right pair.
"""

import gzip
import random
import tempfile
import time
import unicodedata
from bisect import bisect_right
from itertools import accumulate
from pathlib import Path
from statistics import mean

from benchmarks.panel import PANEL, TARGETS
from xproj.formats.bitext import read_bitext
from xproj.formats.bitext.lines import cleaned

LINES_A_PARAGRAPH = 8


def news(code: str) -> list[str]:
    text = gzip.decompress((PANEL / f"text/news.{code}.txt.gz").read_bytes()).decode("utf-8-sig")
    return [cleaned(line) or "" for line in text.split("\n")[:-1]]


def letters_of(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFC", text)))


class Side:
    """A document, and the way back from a piece of it to the lines that it came from."""

    def __init__(self, path: Path, lines: dict[int, str]) -> None:
        paragraphs: dict[int, list[str]] = {}
        for number, line in lines.items():
            paragraphs.setdefault(number // LINES_A_PARAGRAPH, []).append(line)
        path.write_text("".join(" ".join(each) + "\n\n" for each in paragraphs.values()), "utf-8")
        self.numbers, self.at = list(lines), 0
        self.letters = letters_of("".join(lines.values()))
        self.ends = list(accumulate(len(letters_of(line)) for line in lines.values()))

    def lines_of(self, piece: str) -> set[int]:
        """Pieces must come in order."""
        start = self.letters.index(letters_of(piece), self.at)
        self.at = start + len(letters_of(piece))
        first, last = (bisect_right(self.ends, at) for at in (start, self.at - 1))
        return set(self.numbers[first : last + 1]) if self.at > start else set()


def f1(target: str, folder: Path) -> float:
    chance = random.Random(target)
    kept = {n: line for n, line in enumerate(news(target)) if chance.random() >= 1 / 20}
    sides = Side(folder / "en", dict(enumerate(news("en")))), Side(folder / target, kept)
    rows = list(read_bitext({"en": folder / "en", target: folder / target}, format="documents"))
    pairs, found, right = 0, set(), 0
    for english, translated in (row.texts for row in rows):
        ours = sides[0].lines_of(english)
        if english and translated:
            pairs += 1
            if ours == sides[1].lines_of(translated):
                found, right = found | ours, right + 1
    precision, recall = right / pairs, len(found) / len(kept)
    return 2 * precision * recall / (precision + recall)


def main() -> None:
    targets = [code for code in TARGETS if (PANEL / f"text/news.{code}.txt.gz").exists()]
    started = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        scores = [f1(target, Path(folder)) for target in targets]
    print("| |", " | ".join(targets), "| mean |\n|---|" + "--:|" * (len(targets) + 1))
    print("| F1 |", " | ".join(f"{each:.3f}" for each in (*scores, mean(scores))), "|")
    print(f"{(time.perf_counter() - started) / len(targets):.1f} s a language")


if __name__ == "__main__":
    main()
