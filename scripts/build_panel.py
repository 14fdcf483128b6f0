"""Build the panel and the tail from public sources: `python scripts/build_panel.py FOLDER`.

FOLDER then serves as $XPROJ_DATA. Its sources change with time, so each file is compared with the
one that the published figures were made from. benchmarks/README.md has the licences.
"""

import argparse
import hashlib
import json
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import product
from pathlib import Path

from langcodes import Language

from xproj.base.errors import InputError
from xproj.fetch import UD_RELEASE
from xproj.fetch.download import BrokenOff, download, github
from xproj.fetch.ebible import all_bibles, by_language
from xproj.fetch.ud import USUAL_TREEBANKS, fetch_treebank
from xproj.formats.bitext.readers import READERS, format_of
from xproj.formats.scripture.references import BOOKS, Verse
from xproj.formats.scripture.versification import standard
from xproj.formats.text.containers import write_bytes
from xproj.formats.text.decoding import read_lines
from xproj.formats.text.opened import Opened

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
TAIL = {code: USUAL_TREEBANKS[code] for code in "gv wo nhi apu myu sab ha ht jv xnr br".split()}
TAIL["kab"] = "Kabyle-ADPT"
BRANCHES = {"Kabyle-ADPT": "dev"}  # which is in no release
DEV_SENTENCES = {"fa": 250, "id": 250, "lv": 500}  # the rest of their dev sets are their pools

# A translation that eBible no longer lists gives way to its best in that language.
ON_EBIBLE = {"en": "engwebp", "de": "deu1912", "fr": "fraLSG", "es": "spavbl", "ru": "russyn"}
ON_EBIBLE |= {"hi": "hin2017", "ta": "tam2017", "ug": "uigara", "id": "indags", "fa": "pesOPV"}
ON_EBIBLE |= {"nhi": "nhiNT", "apu": "apuNT", "myu": "myu", "sab": "sabNT"}
ON_EBIBLE |= {"ha": "hausa", "ht": "hatbsa", "jv": "jvnNT", "br": "breBRG"}
IN_BIBLE_CORPUS = {"gv": "Manx-PART", "wo": "Wolof-NT", "lv": "Latvian-NT", "hu": "Hungarian"}
IN_BIBLE_CORPUS |= {"fi": "Finnish", "ko": "Korean", "sv": "Swedish", "kab": "Kabyle-NT"}
ON_BEBLIA = {"xnr": "Kangri", "cy": "Welsh1894"}
# Some editions number these by themselves, and the panel does not.
PART_OF = {Verse("3JN", 1, 15): Verse("3JN", 1, 14), Verse("REV", 12, 18): Verse("REV", 13, 1)}
SHORTEST_QUOTATION = 6  # words
MOST_BREAKS = 3  # downloads; then it is the network that is down

Lines = list[str]


def files_to_build(downloads: Path, release: str) -> Iterator[tuple[str, Callable[[], Lines]]]:
    """Each file's name, and the function that gives its lines."""
    scripture = cache(partial(testament, downloads=downloads))

    def trees(name: str, *parts: str) -> list[Lines]:
        fetched = fetch_treebank(name, BRANCHES.get(name, release), downloads).parts
        return [tree for part in parts for file in fetched[part] for tree in trees_in(file)]

    @cache
    def sets(code: str) -> dict[str, list[Lines]]:
        pool, dev, test = (trees((TARGETS | TAIL)[code], part) for part in ("train", "dev", "test"))
        if size := DEV_SENTENCES.get(code):
            dev, pool = dev[:size], dev[size:]
        if code == "gv":  # it quotes the Gospels, and has no dev set
            verses = letters("".join(scripture(code)))
            pool, test = ([t for t in own if not quotes(t, verses)] for own in (pool, test))
            dev, pool = pool[::3], [tree for n, tree in enumerate(pool) if n % 3]
        if not pool:  # it has only a test set, which is dealt out ten trees at a time
            pool, test = ([t for n, t in enumerate(test) if n // 10 % 2 == k] for k in (0, 1))
        return {"dev": dev, "pool": pool, "test": test}

    def part_of(code: str, part: str) -> Lines:
        return joined(sets(code)[part])

    def bare_text(code: str) -> Lines:
        return list(filter(None, map(text_of, sets(code)["pool"] + sets(code)["test"])))

    def by_reference(code: str) -> Lines:
        lines = zip(references(), scripture(code), strict=True)
        return [f"{reference}\t{text}" for reference, text in lines if text]

    yield "panel/text/nt.refs.txt", references
    for code in (*SOURCES, *TARGETS):
        if code != "mt":
            yield f"panel/text/nt.{code}.txt", partial(scripture, code)
        if code != "gv":
            yield f"panel/text/news.{code}.txt", partial(news, code, downloads)
    for code, parts in SOURCES.items():
        yield f"panel/sources/{code}.conllu", partial(lambda own: joined(trees(*own)), parts)
    for code, part in product(TARGETS, ("dev", "pool", "test")):
        yield f"panel/targets/{code}-{part}.conllu", partial(part_of, code, part)
    for code in (*SOURCES, *TAIL):
        yield f"atlas/text/nt.{code}.txt", partial(by_reference, code)
    for code in TAIL:
        yield f"atlas/trees/{code}.conllu", partial(part_of, code, "pool")
        yield f"atlas/test/{code}.conllu", partial(part_of, code, "test")
        yield f"atlas/raw/{code}.txt", partial(bare_text, code)


def references() -> Lines:
    return ["{} {}:{}".format(*verse) for verse in verses()]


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
    elif code in ON_BEBLIA:
        name = f"{ON_BEBLIA[code]}Bible.xml"
        url = f"{github()}/Beblia/Holy-Bible-XML-Format/raw/master/{name}"
    else:
        bibles = all_bibles(downloads)
        named = [each for each in bibles if each.id == ON_EBIBLE[code]]
        offered = [each for each in named + by_language(bibles).get(code, []) if each.is_open]
        if not offered:
            raise InputError(f"eBible offers no Bible in {code}", "Name another in this script.")
        name, url = offered[0].file_name, offered[0].url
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


def text_of(tree: Lines) -> str:
    return next((line[9:] for line in tree if line.startswith("# text = ")), "")


def quotes(tree: Lines, scripture: str) -> bool:
    text = text_of(tree)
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
    published, differ, missing, breaks = json.loads(DIGESTS.read_text()), [], [], 0
    for name, build in files_to_build(options.folder / "downloads", options.ud_release):
        try:
            lines = build()
        except InputError as error:
            if (breaks := breaks + isinstance(error, BrokenOff)) > MOST_BREAKS:
                raise
            missing.append(f"{name}: {error.cause}")
            continue
        with write_bytes(path := options.folder / f"{name}.gz") as stream:
            stream.write("".join(f"{line}\n" for line in lines).encode())
        if digest(path) != published[name]:
            differ.append(name)
    if missing:
        print("These could not be had, and are left out:", *missing, sep="\n  ")
    print(f"Built. {len(differ)} files are not those that the published figures were made from.")
    if differ:
        print("Another edition or release moves the figures a little:", *differ, sep="\n  ")


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(f"error: {error}")
