"""Files as people bring them give a run the same tables as clean ones do."""

import gzip
import unicodedata
from importlib.resources import files
from xml.sax.saxutils import escape

import pyarrow.parquet as pq
import pytest

from tests.annotated_corpus import ORDERS, contents, gold, write_corpus
from tests.toy import PACKERS, piped, tarred, written, zipped
from xproj import InputError
from xproj.commands.run import run_until
from xproj.config.loader import load_config, make_config

DEMO = files("xproj") / "demo"
EN, FR = ((DEMO / f"bitext.{code}.txt").read_text("utf-8") for code in ("en", "fr"))
PAIRS = list(zip(EN.splitlines(), FR.splitlines(), strict=True))
UNIT = '<tu><tuv xml:lang="en"><seg>{}</seg></tuv><tuv xml:lang="fr"><seg>{}</seg></tuv></tu>\n'
MARKUP = '<CHAPTER ID="1">\n<SPEAKER ID="1" NAME="A">\n<P>\n'

BITEXTS = {
    "compressed": (PACKERS["zstd"](EN.encode()), PACKERS["bzip2"](FR.encode())),
    "windows": (EN.replace("\n", "\r\n").encode("utf-8-sig"), FR.rstrip().encode("utf-16")),
    "decomposed": (EN, unicodedata.normalize("NFD", FR)),
    "separators": (EN.replace(" ", "\u2028", 9).replace(" ", "\r", 9), FR.replace(" ", "\t", 9)),
    "markup": (MARKUP + EN, MARKUP + FR.replace("'", "&apos;")),
    "europarl": (tarred({"v7.fr-en.en": EN.encode(), "v7.fr-en.fr": FR.encode()}),),
    "opus": (zipped({"README": "?", "C.en-fr.en": EN, "C.en-fr.fr": FR}),),
    "bars": ("".join(f"{en}|||{fr}\n" for en, fr in PAIRS),),
    "tsv": ("".join(f"{en}\t{fr}\n" for en, fr in PAIRS),),
    "tmx": (f"<tmx>{''.join(UNIT.format(*map(escape, pair)) for pair in PAIRS)}</tmx>",),
}


def ingested(folder, sides, place=written, **keys):
    folder.mkdir()
    paths = [place(folder / f"side{number}", side) for number, side in enumerate(sides)]
    values = {
        "target": "fr",
        "recipe": "lacroix2016",
        "bitext": [{"en": paths[0], "fr": paths[-1], **keys}],
        "treebanks": {"en": DEMO / "treebank.en.conllu"},
    }
    [(_, stage)] = run_until("ingest", make_config(values), folder / "out")
    return pq.read_table(f"{stage}/sentences")["texts"].to_pylist()


@pytest.mark.parametrize("place", [written, piped])
@pytest.mark.parametrize("form", BITEXTS)
def test_parallel_text(tmp_path, form, place):
    assert ingested(tmp_path / "run", BITEXTS[form], place) == [list(pair) for pair in PAIRS]


def test_a_legacy_encoding_needs_its_setting(tmp_path):
    sides = EN.encode("windows-1252"), FR.encode("windows-1252")
    assert ingested(tmp_path / "a", sides, encoding="windows-1252") == [list(p) for p in PAIRS]
    with pytest.raises(InputError, match=r"side1, line \d+: .*`encoding`"):
        ingested(tmp_path / "b", sides)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b"x" * 2**20) * 1024, "a line is longer than"),
        ('<!DOCTYPE tmx [<!ENTITY a "aaaa">]><tmx>&a;</tmx>', "declares an entity"),
        (tarred({"../x": b"?", "c.en": b"a\n", "c.fr": b"b\n"}), "points outside"),
    ],
    ids=["gigabyte", "entity", "member"],
)
def test_a_harmful_file_is_refused_and_nothing_is_written_outside(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        ingested(tmp_path / "run", [content])
    outside = [name for name in contents(tmp_path) if not name.startswith("run/out/")]
    assert outside == ["run/side0"]


def pairs_of(line):
    return [tuple(map(int, link.split("-"))) for link in line.split()]


def naacl(lines):
    numbered = ((n, i, j) for n, line in enumerate(lines, 1) for i, j in pairs_of(line))
    return "".join(f"{n} {i + 1} {j + 1} S\n" for n, i, j in numbered)


def giza(lines, source, target):
    blocks = []
    sides = (gold(language, len(lines)) for language in (source, target))
    for number, (line, one, other) in enumerate(zip(lines, *sides, strict=True), 1):
        links = {(i, j) if source == "en" else (j, i) for i, j in pairs_of(line)}
        words = (
            f"{form} ({{{''.join(f' {j + 1}' for i, j in links if i == place)} }})"
            for place, form in enumerate(one.forms)
        )
        header = f"# Sentence pair ({number}) source length {len(ORDERS[source])}"
        blocks.append(f"{header}\n{' '.join(other.forms)}\nNULL ({{ }}) {' '.join(words)}\n")
    return "".join(blocks)


LINK_FILES = {
    "naacl": naacl,
    "giza": lambda lines: giza(lines, "en", "xx"),
    "giza, the other way round": lambda lines: giza(lines, "xx", "en"),
    "possible": lambda lines: "\n".join(lines).replace("-", "p", 50),
    "blank lines at the end": lambda lines: "\r\n".join(lines) + "\r\n\r\n \r\n",
}


@pytest.mark.parametrize("form", LINK_FILES)
def test_word_links(tmp_path, form):
    config, links = write_corpus(tmp_path / "in", sources=["en"]), tmp_path / "in" / "en.links"
    lines = links.read_text().splitlines()
    written(links, LINK_FILES[form](lines))
    stage = dict(run_until("import", load_config(config), tmp_path / "out"))["import-en-xx"]
    rows = pq.read_table(f"{stage}/alignments").to_pylist()
    imported = [sorted(zip(r["forward_first"], r["forward_second"], strict=True)) for r in rows]
    assert imported == [sorted(pairs_of(line)) for line in lines]


def test_corpora_with_files_of_one_name_are_told_apart(tmp_path, capsys):
    def run(*prefixes):
        bitexts = []
        for number, prefix in enumerate(prefixes):
            (folder := tmp_path / str(number)).mkdir(exist_ok=True)
            sides = {"en": prefix + EN, "fr": prefix + FR}
            bitexts.append({code: written(folder / f"train.{code}", sides[code]) for code in sides})
        treebanks = {"en": DEMO / "treebank.en.conllu"}
        config = make_config({"target": "fr", "bitext": bitexts, "treebanks": treebanks})
        run_until("ingest", config, tmp_path / "out")
        return capsys.readouterr().err

    assert "again" not in run("A ", "B ")
    said = run("A ", "C ")
    assert "read-fr: reused" in said
    assert "read-fr (2): running again; changed: text\n" in said
