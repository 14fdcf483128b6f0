"""What simulated mined text does to a Wolof parser, beside a Testament.

python -m benchmarks.accuracy.mined_text FOLDER [CACHE]
"""

import gzip
import random
import sys
from pathlib import Path

from benchmarks.accuracy.fieldwork import Conditions, compare
from benchmarks.corpora import DATA

FRAGMENTS = 80_000  # OPUS's CCAligned has 88,442 for Wolof, of under five words on average


def mined(language: str, folder: Path) -> Conditions:
    """It is made from the news. In a noisy text, every second pair is two unrelated lines."""
    panel, codes, rng = DATA / "panel", ("en", language), random.Random(0)
    files = (panel / f"text/news.{code}.txt.gz" for code in codes)
    sides = (gzip.decompress(file.read_bytes()).decode().strip().split("\n") for file in files)
    news = [(one.split(), other.split()) for one, other in zip(*sides, strict=True)]

    def fragment() -> tuple[list[str], ...]:
        size, place = rng.randint(2, 5), rng.random()
        starts = ((w, round(place * max(len(w) - size, 0))) for w in rng.choice(news))
        return tuple(words[start : start + size] for words, start in starts)

    def keys(name: str, pairs: list, is_noisy: bool = True) -> dict:
        if is_noisy:
            pairs = [(p[0], rng.choice(pairs)[1]) if n % 2 else p for n, p in enumerate(pairs)]
        for side, code in enumerate(codes):
            lines = (" ".join(pair[side]) + "\n" for pair in pairs)
            (folder / f"{name}.{code}").write_text("".join(lines), "utf-8")
        extra = {code: folder / f"{name}.{code}" for code in codes}
        return gold | {"bitext": [testament, extra]}

    testament = {code: panel / f"text/nt.{code}.txt.gz" for code in codes}
    gold = {"evaluate": {"test": panel / f"targets/{language}-dev.conllu.gz"}}
    yield "the Testament", gold | {"bitext": [testament]}
    yield "with clean sentences", keys("clean", news, is_noisy=False)
    yield "with noisy sentences", keys("noisy", news)
    yield "with noisy fragments", keys("fragments", [fragment() for _ in range(FRAGMENTS)])


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    compare(mined, ["wo"], folder, Path(sys.argv[2]) if sys.argv[2:] else folder / "cache")
