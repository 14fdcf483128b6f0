from xml.etree import ElementTree

from tests.toy import conllu, written
from xproj.formats.bitext import read_bitext
from xproj.formats.text.decoding import split_tokens

CROSSING = conllu(
    "1 A DET 2 det", "2 <b>&| NOUN 3 nsubj", "3 came VERB 0 root", "4 5_000 NUM 2 nmod"
)


def brackets(node):
    inside = " ".join(map(brackets, node)) or node.text.strip()
    return f"({node.get('label')} {inside})"


def test_yields_nest_under_their_labels_and_crossing_arcs_are_lifted(xproj, tmp_path):
    status, out, _ = xproj("moses", written(tmp_path / "t.conllu", CROSSING * 2))
    assert (status, out.count("\n")) == (0, 2)
    assert brackets(ElementTree.fromstring(out.splitlines()[0])) == (
        "(TOP (root (nsubj (det (DET A)) (NOUN <b>&|)) (VERB came) (nmod (NUM 5_000))))"
    )


def test_plain_words_read_back_as_the_same_tokens(xproj, tmp_path):
    treebank = written(tmp_path / "t.conllu", CROSSING.replace("5_000", "5 000"))
    xproj("moses", treebank, "--plain", "--output", tmp_path / "t.txt")
    (row,) = read_bitext({"en": tmp_path / "t.txt"})
    assert split_tokens(row.texts[0]) == ["A", "<b>&|", "came", "5\u00a0000"]


def test_a_partial_tree_is_refused(refused, tmp_path):
    treebank = written(tmp_path / "t.conllu", CROSSING + conllu("1 Hm INTJ _ _"))
    assert "sentence 2 is not a complete tree" in refused("moses", treebank)
