import pickle
from xml.etree import ElementTree

import conllu

from tests import toy
from xproj import Sentence, read_treebank

TREE = toy.conllu(
    "# newpar",
    "# sent_id = a",
    "# text = l'ami  du, garçon",
    "1 l' DET 2 det SpaceAfter=No",
    "2 ami NOUN 0 root",
    "3-4 du _ _ _ SpaceAfter=No",
    "3 de ADP 6 case",
    "4 le DET 6 det",
    "5 , PUNCT 6 punct",
    "6 garçon NOUN 2 nmod",
)


def test_a_sentence_keeps_how_it_was_written(tmp_path):
    (read,) = read_treebank(toy.written(tmp_path / "tree", TREE))
    for sentence in (read, Sentence.from_token_list(conllu.parse(TREE)[0])):
        sentence = pickle.loads(pickle.dumps(sentence))
        assert sentence.multiword_tokens == [(3, 4, "du")] and sentence.metadata["sent_id"] == "a"
        assert sentence.offsets == [(0, 2), (2, 5), (7, 9), (7, 9), (9, 10), (11, 17)]
        assert sentence.to_token_list().serialize() == TREE
    assert read._replace(text="l'ami").offsets is None


def test_a_notebook_shows_text_as_text():
    def drawn(sentence):
        page = ElementTree.fromstring(sentence._repr_html_())
        return {each.text: int(each.get("x")) for each in page.iter("text")}

    places = drawn(Sentence(["<script>", "&"], ["X", None], [2, 0], ['"<b>', "root"]))
    assert places["<script>"] == places['"<b>'] < places["&"]
    places = drawn(Sentence(["שלום", "עולם"], heads=[7, None]))
    assert places["שלום"] > places["עולם"]
