"""Languages that the encoder knows in part: a panel target with some of its letters swapped.

    python -m benchmarks.trust FOLDER TARGET LETTERS...

Projection hardly notices the swap, and the encoder loses more the more letters there are. The
corpus is the news alone, and the scores are LAS on the dev set.
"""

import argparse
import gzip
import random
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pyarrow as pa

import xproj
from benchmarks.panel import ENCODER, PANEL, config_keys
from xproj.formats.treebanks.conllu import format_conllu, load_conllu

LAS, COMMON_LETTERS = "las_predicted_tags", 24


def swaps(text, count):
    letters = [each for each, _ in Counter(filter(str.isalpha, text.lower())).most_common()]
    chosen = random.Random(1).sample(letters[:COMMON_LETTERS], count)
    table = dict(zip(chosen, chosen[1:] + chosen[:1], strict=True))
    return str.maketrans(table | {old.upper(): new.upper() for old, new in table.items()})


def measure(options, count):
    target, folder = options.target, options.folder.absolute() / f"{options.target}-{count}"
    folder.mkdir(parents=True, exist_ok=True)
    keys = config_keys(target, "default", folder, alone=True)
    news = gzip.decompress((PANEL / f"text/news.{target}.txt.gz").read_bytes()).decode()
    table, gold = swaps(news, count), load_conllu(keys["evaluate"]["dev"])
    forms = pa.array([form.translate(table) for form in gold.forms.to_pylist()])
    (folder / "news.txt").write_bytes(news.translate(table).encode())
    (folder / "dev.conllu").write_text(format_conllu(replace(gold, forms=forms)), "utf-8")
    keys["bitext"] = [keys["bitext"][-1] | {target: folder / "news.txt"}]
    keys["evaluate"] = {"test": folder / "dev.conllu"}
    plain, both = (
        xproj.run(keys | more, folder / "out", cache=folder.parent / "cache").metrics
        for more in ({}, {"encoder": {"model": ENCODER}})
    )
    encoder = both["encoder"]
    figures = encoder["alone"][LAS], plain[LAS], encoder["weight"], both[LAS]
    return *figures, encoder["model"].get(LAS, "")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("target")
    parser.add_argument("letters", type=int, nargs="+")
    options = parser.parse_args()
    print("| letters | encoder alone | projection alone | trust | parser.model | encoder.model |")
    for count in options.letters:
        print(f"| {count} |", " | ".join(map(str, measure(options, count))), "|", flush=True)


if __name__ == "__main__":
    main()
