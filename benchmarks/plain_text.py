"""`xproj parse` on the same sentences as plain text and as untagged CoNLL-U, in turn.

    python -m benchmarks.plain_text MODEL TEXT...

The texts are repeated up to a million words.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from xproj import load_model
from xproj.formats.text.decoding import read_lines
from xproj.formats.treebanks.conllu import format_conllu

WORDS, ROUNDS = 1_000_000, 3


def seconds(file: Path, model: str, threads: int) -> float:
    started = time.perf_counter()
    command = ["-m", "xproj.cli", "parse", file, "--model", model, "--threads", str(threads)]
    subprocess.run([sys.executable, *command], stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - started


def main() -> None:
    model, *texts = sys.argv[1:]
    text = "".join(f"{line}\n\n" for path in texts for line in read_lines(path) if line.strip())
    words = load_model(model).tokeniser_or_default().cut(text, split=True).sentences()
    copies = max(WORDS // words.words, 1)
    print("| threads | CoNLL-U, words a second | plain text | ratio |")
    with tempfile.TemporaryDirectory() as folder:
        files = Path(folder, "words.conllu"), Path(folder, "text.txt")
        for file, content in zip(files, (format_conllu(words), text), strict=True):
            file.write_text(content * copies, "utf-8")
        for threads in (1, 2):
            rounds = [[seconds(file, model, threads) for file in files] for _ in range(ROUNDS)]
            conllu, plain = (
                copies * words.words / median(each) for each in zip(*rounds, strict=True)
            )
            print(
                f"| {threads} | {conllu:,.0f} | {plain:,.0f} | {plain / conllu:.0%} |", flush=True
            )


if __name__ == "__main__":
    main()
