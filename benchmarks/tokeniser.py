"""Word and sentence F1 from raw `# text`. See docs/tokeniser.md.

python -m benchmarks.tokeniser [--dev]
"""

import gzip
import sys
from statistics import mean

from benchmarks.prepared import DATA
from benchmarks.splitting import word_f1
from xproj.evaluation.word_matching import sentence_f1
from xproj.formats.text.plain import paragraphs
from xproj.formats.treebanks.tokens import read_tokens, text_of
from xproj.tokeniser.learning import learn_tokeniser

PANEL = ("gv", "wo", "mt", "cy", "ug", "ta", "fa", "hu", "id", "lv")
PUD = ("ar", "cs", "de", "en", "es", "fr", "hi", "it", "sv", "tr")
SENTENCES_A_PARAGRAPH = 10


def scores(code, gold, treebank=(), text=()):
    tokeniser = learn_tokeniser(code, treebank, text)
    ends = [" "] * (SENTENCES_A_PARAGRAPH - 1) + ["\n\n"]
    block = "".join(text_of(s) + ends[n % len(ends)] for n, s in enumerate(gold)) + "\n"
    cut = [tokens for batch in paragraphs([block], "gold", tokeniser) for tokens in batch.tokens]
    return word_f1(gold, cut), sentence_f1(gold, cut)


def measure():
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


def main():
    for title, codes in measure().items():
        print(f"\n| {title} |", " | ".join(codes), "| mean |\n|---|" + "--:|" * (len(codes) + 1))
        for unit, row in zip(
            ("words", "sentences"), zip(*codes.values(), strict=True), strict=True
        ):
            print(f"| {unit} |", " | ".join(f"{x:.1f}" for x in (*row, mean(row))), "|")


if __name__ == "__main__":
    main()
