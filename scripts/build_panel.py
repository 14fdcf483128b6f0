"""Build the panel from its public sources: `python scripts/build_panel.py FOLDER`.

FOLDER then serves as $XPROJ_DATA. Its sources change with time, so each file is compared with the
one that the published figures were made from. See docs/results.md for their licences.
"""

import argparse
import hashlib
import json
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from langcodes import Language

from xproj.base.errors import InputError
from xproj.fetch.download import download, github
from xproj.fetch.ebible import all_bibles, by_language
from xproj.fetch.ud import fetch_treebank
from xproj.formats.bitext.readers import READERS, format_of
from xproj.formats.scripture.references import BOOKS, Verse
from xproj.formats.scripture.versification import standard
from xproj.formats.text.containers import write_bytes
from xproj.formats.text.decoding import read_lines
from xproj.formats.text.opened import Opened

UD_RELEASE = "2.17"
DIGESTS = Path(__file__).with_name("panel_digests.json")

SOURCES = {
    "en": ("English-EWT", "train"),
    "de": ("German-GSD", "dev"),
    "fr": ("French-GSD", "dev"),
    "es": ("Spanish-GSD", "dev"),
    "sv": ("Swedish-LinES", "dev"),
    "fi": ("Finnish-TDT", "dev"),
    "ru": ("Russian-GSD", "dev", "test"),
    "ko": ("Korean-GSD", "train"),
    "hi": ("Hindi-PUD", "test"),
}
TARGETS = {
    "gv": "Manx-Cadhan",
    "wo": "Wolof-WTB",
    "mt": "Maltese-MUDT",
    "cy": "Welsh-CCG",
    "ug": "Uyghur-UDT",
    "ta": "Tamil-TTB",
    "fa": "Persian-Seraji",
    "hu": "Hungarian-Szeged",
    "id": "Indonesian-GSD",
    "lv": "Latvian-LVTB",
}
DEV_SENTENCES = {"fa": 250, "id": 250, "lv": 500}  # the rest of their dev sets are their pools

# A translation that eBible no longer lists gives way to its best in that language.
ON_EBIBLE = {"en": "engwebp", "de": "deu1912", "fr": "fraLSG", "es": "spavbl", "ru": "russyn"}
ON_EBIBLE |= {"hi": "hin2017", "ta": "tam2017", "ug": "uigara", "id": "indags", "fa": "pesOPV"}
ON_EBIBLE |= {"cy": ""}
IN_BIBLE_CORPUS = {"gv": "Manx-PART", "wo": "Wolof-NT", "lv": "Latvian-NT", "hu": "Hungarian"}
IN_BIBLE_CORPUS |= {"fi": "Finnish", "ko": "Korean", "sv": "Swedish"}
# Some editions number these by themselves, and the panel does not.
PART_OF = {Verse("3JN", 1, 15): Verse("3JN", 1, 14), Verse("REV", 12, 18): Verse("REV", 13, 1)}
SHORTEST_QUOTATION = 6  # words

Lines = list[str]


def files_of_panel(downloads: Path, release: str) -> Iterator[tuple[str, Lines]]:
    yield "text/nt.refs.txt", ["{} {}:{}".format(*verse) for verse in verses()]
    for code in (*ON_EBIBLE, *IN_BIBLE_CORPUS):
        yield f"text/nt.{code}.txt", testament(code, downloads)
    for code in (code for code in (*SOURCES, *TARGETS) if code != "gv"):
        yield f"text/news.{code}.txt", news(code, downloads)

    def trees(name: str, *parts: str) -> list[Lines]:
        fetched = fetch_treebank(name, release, downloads).parts
        return [tree for part in parts for file in fetched[part] for tree in trees_in(file)]

    for code, parts in SOURCES.items():
        yield f"sources/{code}.conllu", joined(trees(*parts))
    for code, name in TARGETS.items():
        pool, dev, test = (trees(name, part) for part in ("train", "dev", "test"))
        if size := DEV_SENTENCES.get(code):
            dev, pool = dev[:size], dev[size:]
        if code == "gv":  # it quotes the Gospels, and has no dev set
            scripture = letters("".join(testament(code, downloads)))
            pool, test = ([t for t in own if not quotes(t, scripture)] for own in (pool, test))
            dev, pool = pool[::3], [tree for n, tree in enumerate(pool) if n % 3]
        for part, own in (("dev", dev), ("pool", pool), ("test", test)):
            yield f"targets/{code}-{part}.conllu", joined(own)


@cache
def verses() -> list[Verse]:
    chapters = (each for each in standard("eng").sizes.items() if each[0][0] in BOOKS[39:])
    every = (Verse(*chapter, number + 1) for chapter, last in chapters for number in range(last))
    return [verse for verse in every if verse not in PART_OF]


def testament(code: str, downloads: Path) -> Lines:
    """A verse a line. Verses that a translation merges are on the first one's."""
    if code in IN_BIBLE_CORPUS:
        name = f"{IN_BIBLE_CORPUS[code]}.xml"
        url = f"{github()}/christos-c/bible-corpus/raw/master/bibles/{name}"
    else:
        offered = [
            each for each in by_language(all_bibles(downloads)).get(code, []) if each.is_open
        ]
        if not offered:
            raise InputError(f"eBible offers no Bible in {code}", "Name another in this script.")
        bible = next((each for each in offered if each.id == ON_EBIBLE[code]), offered[0])
        name, url = bible.file_name, bible.url
    download(url, downloads / name)
    file, texts = Opened(downloads / name), {verse: list[str]() for verse in verses()}
    read = READERS[format_of(file, {code: None})].one_language
    assert read is not None
    for unit in read(file, {code: None}):
        if unit.keys and isinstance(verse := unit.keys[0], Verse):
            texts.get(PART_OF.get(verse, verse), []).extend(unit.text.split())
    return [" ".join(words) for words in texts.values()]


def news(code: str, downloads: Path) -> Lines:
    name = f"newstest2019-{'src' if code == 'en' else 'ref'}.{Language.get(code).to_alpha3()}.txt"
    download(f"{github()}/MicrosoftTranslator/NTREX/raw/main/NTREX-128/{name}", downloads / name)
    return list(read_lines(downloads / name))


def trees_in(file: Path) -> list[Lines]:
    return [tree.split("\n") for tree in file.read_text("utf-8").strip().split("\n\n")]


def joined(trees: Sequence[Lines]) -> Lines:
    return [line for tree in trees for line in (*tree, "")]


def letters(text: str) -> str:
    return "".join(filter(str.isalpha, text.lower()))


def quotes(tree: Lines, scripture: str) -> bool:
    text = next((line[9:] for line in tree if line.startswith("# text = ")), "")
    return len(text.split()) >= SHORTEST_QUOTATION and letters(text) in scripture


def digest(path: Path) -> str:
    """Of what a run reads: text but for its spacing, and trees but for their comments."""
    lines = (" ".join(line.split()) for line in read_lines(path))
    kept = (line for line in lines if ".conllu" not in path.name or not line.startswith("#"))
    return hashlib.sha256("\n".join(kept).encode()).hexdigest()[:12]


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--ud-release", default=UD_RELEASE)
    options = parser.parse_args(arguments)
    published, differ = json.loads(DIGESTS.read_text()), []
    for name, lines in files_of_panel(options.folder / "downloads", options.ud_release):
        path = options.folder / "panel" / f"{name}.gz"
        with write_bytes(path) as stream:
            stream.write("".join(f"{line}\n" for line in lines).encode())
        if digest(path) != published[name]:
            differ.append(name)
    print(f"Built. {len(differ)} files are not those that the published figures were made from.")
    if differ:
        print("Another edition or release moves the figures a little:", *differ, sep="\n  ")


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(f"error: {error}")
