"""What a simulated dictionary and simulated interlinear text buy.

    python -m benchmarks.accuracy.fieldwork FOLDER dictionary|interlinear [--targets wo gv]

English is the only source.
"""

import argparse
import gzip
import json
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import conllu
import regex

from benchmarks.corpora import DATA
from benchmarks.tables import print_by_language
from xproj.alignment.aligner import align, aligner_of
from xproj.config.loader import make_config
from xproj.config.sections.aligner import Aligner
from xproj.pipeline.output.folder import RunFolder
from xproj.pipeline.run import open_run, prepare, run_target
from xproj.shards.workers import IN_PROCESS
from xproj.trees.sentences import Sentence, Sentences

Conditions = Iterator[tuple[str, dict[str, Any]]]
_NO_WORDS = ("PUNCT", "SYM", "X")


def dictionary(language: str, folder: Path) -> Conditions:
    """The lemmas and tags of half the dev trees, beside a Testament; scored on the other half."""
    atlas = DATA / "atlas"
    trees = _trees(atlas / f"trees/{language}.conllu.gz")
    words = (word for sentence in trees[: len(trees) // 2] for word in sentence)
    held_out = "".join(sentence.serialize() for sentence in trees[len(trees) // 2 :])
    (folder / "held-out.conllu").write_text(held_out, "utf-8")
    entries = {(w["lemma"], w["upos"]): None for w in words if w["upos"] not in _NO_WORDS}
    pairs = [pair for pair in entries if regex.fullmatch(r"[\pL\pM'’-]+", pair[0])]
    (folder / "words.tsv").write_text("".join(f"{w}\t{tag}\n" for w, tag in pairs), "utf-8")
    (folder / "words.db").write_text("".join(f"\\lx {w}\n\\ps {t}\n" for w, t in pairs), "utf-8")
    keys = {
        "bitext": [{code: atlas / f"text/nt.{code}.txt.gz" for code in ("en", language)}],
        "monolingual": {"text": atlas / f"raw/{language}.txt.gz"},
        "evaluate": {"test": folder / "held-out.conllu"},
    }
    yield "no dictionary", keys
    yield "headwords only", keys | {"wordlist": {"file": folder / "words.tsv"}}
    yield "with inflected forms", keys | {"wordlist": {"file": folder / "words.db"}}


def interlinear(language: str, folder: Path) -> Conditions:
    """The pool's sentences that have a translation, as the only parallel text; scored on dev.

    A category is the gold tag. A gloss is the word's commonest partner in the Testament and news.
    """
    panel, glosses = DATA / "panel", _likeliest_partners(language)
    pool = _trees(panel / f"targets/{language}-pool.conllu.gz")
    sentences = [each for each in pool if "text_en" in each.metadata]
    for name, markers in (
        ("translations only", ()),
        ("with glosses", ("ge",)),
        ("with categories", ("ps",)),
        ("with both", ("ge", "ps")),
    ):
        records = []
        for number, sentence in enumerate(sentences):
            words = sentence.filter(id=lambda own: isinstance(own, int))
            spoken = [word for word in words if any(map(str.isalnum, word["form"]))]
            lines = {
                "ge": [glosses.get(word["form"].lower(), "***") for word in spoken],
                "ps": [word["upos"] for word in spoken],
            }
            records += [f"\\ref {number}", "\\tx " + " ".join(word["form"] for word in words)]
            records += [f"\\{marker} " + " ".join(lines[marker]) for marker in markers]
            records.append("\\ft " + sentence.metadata["text_en"])
        (file := folder / f"{name}.txt").write_text("\n".join(records) + "\n", "utf-8")
        bitext = {"en": file, language: file, "tokenized": [language]}
        gold = panel / f"targets/{language}-dev.conllu.gz"
        yield name, {"bitext": [bitext], "evaluate": {"test": gold}}


def _trees(path: Path) -> list[conllu.TokenList]:
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        return list(conllu.parse_incr(lines))


def _likeliest_partners(language: str) -> dict[str, str]:
    sides: tuple[list[list[str]], list[list[str]]] = [], []
    for text in ("nt", "news"):
        files = [DATA / f"panel/text/{text}.{code}.txt.gz" for code in ("en", language)]
        if all(file.exists() for file in files):
            lines = (
                gzip.decompress(file.read_bytes()).decode().lower().split("\n") for file in files
            )
            for pair in zip(*lines, strict=True):
                if all(cut := [regex.findall(r"[\pL\pM]+", line) for line in pair]):
                    sides[0].append(cut[0])
                    sides[1].append(cut[1])
    english, own = (Sentences.of([Sentence(words) for words in side]) for side in sides)
    counts = defaultdict[str, Counter[str]](Counter)
    directions = align(english, own, aligner_of(Aligner().setting, 1))
    for theirs, ours, forward, reverse in zip(*sides, *directions, strict=True):
        for i, j in sorted(set(forward) & set(reverse)):
            counts[ours[j]][theirs[i]] += 1
    return {word: partners.most_common(1)[0][0] for word, partners in counts.items()}


def compare(
    conditions: Callable[[str, Path], Conditions], targets: list[str], out: Path, cache: Path
) -> None:
    """Print a table of LAS on gold words, from English alone."""
    results = defaultdict[str, dict[str, float]](dict)
    for language in targets:
        (folder := out.absolute() / language).mkdir(parents=True, exist_ok=True)
        given = {"target": language, "treebanks": {"en": DATA / "panel/sources/en.conllu.gz"}}
        for name, keys in conditions(language, folder):
            config, run = make_config(given | keys | {"output": {"parsed": False}}), folder / name
            with open_run(config, run, cache.absolute(), IN_PROCESS) as store:
                run_target(*prepare(config, store), store, RunFolder(str(run), str(run)))
            scores = json.loads((run / "metrics.json").read_text())
            results[language][name] = scores["las_predicted_tags"]
    print_by_language(results)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("kind", choices=("dictionary", "interlinear"))
    parser.add_argument("--targets", nargs="+")
    parser.add_argument("--cache", type=Path, help="left out: in FOLDER")
    options = parser.parse_args()
    conditions, targets = {
        "dictionary": (dictionary, ["gv", "nhi", "kab"]),
        "interlinear": (interlinear, ["gv", "cy", "id"]),
    }[options.kind]
    cache = options.cache or options.folder / "cache"
    compare(conditions, options.targets or targets, options.folder / options.kind, cache)


if __name__ == "__main__":
    main()
