"""The corpora under $XPROJ_DATA, and the config keys that name them. See README.md here."""

import gzip
import os
from pathlib import Path

from xproj.formats.text.decoding import read_lines

DATA = Path(os.environ.get("XPROJ_DATA", "../shared/data")).absolute()
NINE = ("en", "de", "fr", "es", "sv", "fi", "ru", "ko", "hi")
PANEL = ("gv", "wo", "mt", "cy", "ug", "ta", "fa", "hu", "id", "lv")
TAIL = ("gv", "wo", "nhi", "apu", "myu", "sab", "ha", "ht", "kab", "jv", "xnr", "br")
EUROPARL = ("en", "de", "es", "fr", "it", "sv")
UDT = {code: f"{DATA}/udt/{code}-universal-dev.conll" for code in ("de", "es", "fr", "it")}
UDT |= {"sv": f"{DATA}/udt/sv-universal-train.conll", "en": f"{DATA}/udt/en-gum-train.conll"}
PUD = ("ar", "cs", "de", "en", "es", "fr", "hi", "it", "sv", "tr")
_PUD_PARTS = {"train": slice(300), "dev": slice(300, 500), "test": slice(500, 1000)}
# The atlas's groups that are too close for one to be left out of a fit without the other.
_FAMILIES = (
    ("Romance", "Italic", "French-based", "Constructed"),
    ("Slavic", "Baltic"),
    ("Indic", "Iranian"),
    ("Finnic", "Ugric"),
    ("Malayic", "Javanese"),
    ("Dravidian", "South-Central Dravidian"),
    ("Semitic", "West Chadic", "Berber"),
    ("Atlantic", "Bantu"),
    ("Munduruku", "Maweti-Guarani"),
)


def families() -> dict[str, str]:
    """Of Indo-European, each branch counts as one."""
    names = {group: family[0] for family in _FAMILIES for group in family}
    rows = (line.split("\t") for line in (DATA / "atlas/languages.tsv").read_text().splitlines())
    return {row[0]: names.get(row[2], row[2]) for row in rows} | {"mt": "Semitic"}


def bare_text(*treebanks: Path | str) -> str:
    lines = (
        line
        for each in treebanks
        for line in gzip.decompress(Path(each).read_bytes()).decode().split("\n")
    )
    return "".join(f"{line[8:].strip()}\n" for line in lines if line.startswith("# text ="))


def atlas_keys(languages: str, on: str, candidates: bool) -> dict:
    atlas, panel = DATA / "atlas", DATA / "panel"
    keys: dict = {
        "treebanks": {"each": panel / "sources/{language}.conllu.gz"},
        "sources": NINE,
    }
    if candidates:
        keys = {"treebanks": {"each": atlas / "trees/{language}.conllu.gz"}}
    if languages == "panel":
        texts = [panel / f"text/{text}.{{language}}.txt.gz" for text in ("nt", "news")]
        texts[0] = atlas / "text/nt.{language}.txt.gz" if candidates else texts[0]
        gold, targets = panel / f"targets/{{language}}-{on}.conllu.gz", list(PANEL)
    else:
        texts = [atlas / "text/nt.{language}.txt.gz"]
        gold = atlas / ("trees" if on == "dev" else "test") / "{language}.conllu.gz"
        tested = (file.name.partition(".")[0] for file in sorted(atlas.glob("test/*")))
        others = [c for c in tested if c not in NINE and (atlas / f"text/nt.{c}.txt.gz").exists()]
        targets = list(TAIL) if languages == "tail" else others
        keys["monolingual"] = {"text": atlas / "raw/{language}.txt.gz"}
    # As `test`, since a dev set would be scored after each epoch too.
    keys |= {"targets": targets, "evaluate": {"test": gold}, "output": {"parsed": False}}
    return keys | {"bitext": [{"each": text} for text in texts]}


def prepared_keys(data: Path, target: str, sources: list[str]) -> dict:
    """The Europarl sample that is tagged, parsed and aligned already, with UDT's dev and test."""
    folder = data / "prepared"
    pairs = [sorted((source, target), key=EUROPARL.index) for source in sources]
    return {
        "target": target,
        "sources": list(sources),
        "annotated": {code: f"{folder}/{code}.conllu.gz" for code in (*sources, target)},
        "alignment": [
            {
                "languages": [first, second],
                "forward": f"{folder}/{first}-{second}.fwd.gz",
                "reverse": f"{folder}/{first}-{second}.rev.gz",
            }
            for first, second in pairs
        ],
        "evaluate": {part: str(data / f"udt/{target}-*{part}.conll*") for part in ("dev", "test")},
    }


def raw_keys(target: str, sources: list[str], corpora: tuple[str, ...] = ("europarl",)) -> dict:
    """All five raw pairs of each corpus, with UDT's treebanks and the target's tags."""
    return {
        "target": target,
        "sources": list(sources),
        "bitext": [
            {code: f"{DATA}/{corpus}/*.{other}-en.{code}*" for code in ("en", other)}
            for corpus in corpora
            for other in EUROPARL[1:]
        ],
        "treebanks": {code: UDT[code] for code in sources},
        "tagger": {"train": UDT[target]},
        "evaluate": {"test": f"{DATA}/udt/{target}-universal-test.conll"},
    }


def pud_part(folder: Path, code: str, part: str) -> Path:
    path = folder / f"{code}-{part}.conllu"
    if not path.exists():
        sentences = "\n".join(read_lines(DATA / f"ud/{code}_pud-ud-test.conllu.gz")).split("\n\n")
        path.write_text("\n\n".join(sentences[_PUD_PARTS[part]]).strip() + "\n\n", "utf-8")
    return path
