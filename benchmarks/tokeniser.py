"""Word and sentence F1 from raw `# text`, beside another checkout's. See docs/tokeniser.md.

    python -m benchmarks.tokeniser [RELEASE]

Each version runs this file in a process of its own, so it uses only what both have.
"""

import gzip
import json
import os
import subprocess
import sys
from pathlib import Path
from statistics import mean

DATA = Path(os.environ.get("XPROJ_DATA", "../shared/data")).absolute()
PANEL = ("gv", "wo", "mt", "cy", "ug", "ta", "fa", "hu", "id", "lv")
PUD = ("ar", "cs", "de", "en", "es", "fr", "hi", "it", "sv", "tr")
SENTENCES_A_PARAGRAPH = 10


def measure() -> dict[str, dict[str, tuple[float, float]]]:
    from xproj.evaluation.attachment import UNMATCHED, f1
    from xproj.evaluation.word_matching import match_words, sentence_f1
    from xproj.formats.text.plain import paragraphs
    from xproj.formats.treebanks.tokens import read_tokens, text_of
    from xproj.tokeniser.learning import learn_tokeniser
    from xproj.tokeniser.tokeniser import Tokeniser

    learns_from_text = hasattr(Tokeniser, "cut")

    def scores(code, gold, treebank=(), text=()):
        tokeniser = learn_tokeniser(code, treebank, *[text] * learns_from_text)
        ends = [" "] * (SENTENCES_A_PARAGRAPH - 1) + ["\n\n"]
        block = "".join(text_of(s) + ends[n % len(ends)] for n, s in enumerate(gold)) + "\n"
        cut = []
        for batch in paragraphs([block], "gold", tokeniser):
            cut += batch.tokens if learns_from_text else [each.tokens for each in batch]
        words = sum(len(token.words) for tokens in (*gold, *cut) for token in tokens)
        return f1(int((match_words(gold, cut) != UNMATCHED).sum()), words), sentence_f1(gold, cut)

    results = {"panel, from its parallel text": {}, "PUD, from raw text": {}, "PUD, from trees": {}}
    panel, raw, trees = results.values()
    for code in PANEL:
        text = []
        for file in sorted((DATA / "panel/text").glob(f"*.{code}.txt.gz")):
            lines = gzip.decompress(file.read_bytes()).decode().split("\n")
            text += filter(None, map(str.strip, lines))
        gold = list(read_tokens(DATA / f"panel/targets/{code}-dev.conllu.gz"))
        panel[code] = scores(code, gold, text=text)
    for code in PUD:
        sentences = list(read_tokens(DATA / f"ud/{code}_pud-ud-test.conllu.gz"))
        gold = sentences[slice(300, 500) if "--dev" in sys.argv else slice(500, None)]
        raw[code] = scores(code, gold, text=[text_of(each) for each in sentences[:300]])
        trees[code] = scores(code, gold, treebank=sentences[:300])
    return results


def main() -> None:
    if "--measure" in sys.argv:
        return print(json.dumps(measure()))
    checkouts = {f", {at}": Path(at).absolute() for at in sys.argv[1:] if at != "--dev"}
    checkouts[""] = Path(__file__).parents[1]
    command = [sys.executable, "-P", __file__, "--measure", *sys.argv[1:]]
    results = {
        name: json.loads(subprocess.check_output(command, env=os.environ | {"PYTHONPATH": str(at)}))
        for name, at in checkouts.items()
    }
    for title, codes in results[""].items():
        print(f"\n| {title} |", " | ".join(codes), "| mean |\n|---|" + "--:|" * (len(codes) + 1))
        for place, unit in enumerate(("words", "sentences")):
            for name, figures in results.items():
                row = [each[place] for each in figures[title].values()]
                print(f"| {unit}{name} |", " | ".join(f"{x:.1f}" for x in (*row, mean(row))), "|")


if __name__ == "__main__":
    main()
