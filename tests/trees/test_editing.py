from xproj.trees.editing import mirrored
from xproj.trees.sentences import Sentence, Sentences


def test_a_mirrored_word_keeps_its_head():
    sentences = [Sentence("abc", None, [2, 0, None]), Sentence(""), Sentence("de", None, [0, 1])]
    turned = mirrored(Sentences.of(sentences))
    assert [("".join(each.forms), each.heads) for each in turned] == [
        ("cba", [None, 0, 2]),
        ("", []),
        ("ed", [2, 0]),
    ]
