import gzip

import numpy as np
import pytest

from tests.toy import written
from xproj import InputError
from xproj.formats.links.reading import read_links
from xproj.trees.links import Links
from xproj.trees.sentences import Sentence, Sentences

LINKS = [[(0, 0), (1, 2), (1, 3)], [], [(0, 1)]]
GIZA = """\
# Sentence pair (1) source length 2 target length 4 alignment score : 1e-05
a b c d
NULL ({ 2 }) A ({ 1 }) ({ ({ 3 4 })
# Sentence pair (2) source length 1 target length 1 alignment score : 0.1
e
NULL ({ 1 }) E ({ })
# Sentence pair (3) source length 1 target length 2 alignment score : 0.1
f g
NULL ({ }) NULL ({ 2 })
"""
FILES = {
    "pharaoh": "0-0 1-2 1-3\n\n0-1\n",
    "untidy": " 0-0  1-2\t1-3 \r\n \r\n0-1",
    "possible": "0-0 1p2 1?3\n\n0p1\n",
    "with the text": "A B ||| a b c d ||| 0-0 1-2 1-3\nE ||| e |||\nF ||| f g ||| 0-1\n",
    "giza": GIZA,
    "naacl": "0003 1 2 S 0.9\n1 1 1\n1 0 2\n\n1 2 3 P\n1 2 4 S\n",
}


def links_in(path, **options):
    return [pair for batch in read_links(path, **options) for pair in batch]


def sentences(lines):
    return Sentences.of([Sentence(line.split()) for line in lines])


@pytest.mark.parametrize("form", FILES)
def test_every_format_gives_the_same_links(tmp_path, form):
    assert links_in(written(tmp_path / "links", FILES[form])) == LINKS


def test_sure_links_counted_from_one(tmp_path):
    path = written(tmp_path / "links", "1-1 2p3 2-4\n1p1\n")
    assert links_in(path, one_based=True, possible=False) == [[(0, 0), (1, 3)], []]


def test_empty_lines_are_pairs_without_links(tmp_path):
    assert links_in(written(tmp_path / "links", "\n\n")) == [[], []]
    assert links_in(written(tmp_path / "links", "\n0-0\n\n")) == [[], [(0, 0)], []]


def test_knowing_the_number_of_pairs_forgives_only_what_holds_no_links(tmp_path):
    assert links_in(written(tmp_path / "a", FILES["pharaoh"] + "\n\n"), pairs=3) == LINKS
    assert len(links_in(written(tmp_path / "b", FILES["pharaoh"] + "\n0-0\n"), pairs=3)) == 5
    assert links_in(written(tmp_path / "c", FILES["naacl"]), pairs=4) == [*LINKS, []]
    with pytest.raises(InputError, match="line 1: a link is for sentence 3, but the text has 2"):
        links_in(tmp_path / "c", pairs=2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0-0\n0-0 1-x\n", "line 2: '1-x' is not a link"),
        ("0-0\n0-0 1-\n", "line 2: '1-' is not a link"),
        ("0-0\n0-99999999999\n", "line 2: .* is not a link"),
        ("Hunden jagar katten\n", "line 1: 'Hunden' is not a link"),
        ("Hunden\tThe dog\t\nKatten\tThe cat\tx\n", "line 2: 'x' is not a link"),
        ("1 1 1\n1 1\n", "line 2: '1 1' is not a NAACL link"),
        (GIZA.replace("(2)", "(4)"), "line 4: sentence pair 4 stands where pair 2 should"),
        (GIZA.rpartition("NULL ({ })")[0], "line 7: .* is not whole"),
    ],
)
def test_faults(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        links_in(written(tmp_path / "links", text))


def test_batches_are_exact(tmp_path):
    batches = list(read_links(written(tmp_path / "links", FILES["pharaoh"] * 5), batch=4))
    assert [len(batch) for batch in batches] == [4, 4, 4, 3]
    assert list(Links.concat(batches)) == LINKS * 5


def test_both_real_giza_files_are_turned_to_put_english_first(data):
    paths = [data / "awkward" / f"{pair}.A3.final.gz" for pair in ("en-fr", "fr-en")]
    texts = (gzip.decompress(path.read_bytes()).decode().split("\n")[1::3] for path in paths)
    english, french = map(sentences, texts)
    one, other = (Links.concat(list(read_links(p, sides=(english, french)))) for p in paths)
    for links in (one, other):
        assert len(links) == len(english)
        assert np.all(links.in_range(english.lengths, french.lengths))
        assert (4, 6) in next(iter(links))  # spoke, parlait
