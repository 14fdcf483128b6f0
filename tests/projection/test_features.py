import pyarrow as pa

from xproj.projection.features import agreed_features
from xproj.trees.sentences import Sentence, Sentences


def test_a_form_gets_what_most_of_its_links_agree_on_and_can_be_carried():
    text = Sentences.of([Sentence(["a", "A", "b", "c", "d"], ["NOUN"] * 5)])
    votes = [
        (0, "Gender=Fem|Number=Plur|Person=3", 1.0),
        (1, "Gender=Fem|Number=Plur", 1.5),
        (2, "Number=Plur", 1.0),
        (2, "Number=Sing", 1.0),
        (3, "Number=Sing", 0.1),
    ]
    table = pa.table(list(map(list, zip(*votes, strict=True))), ["word", "features", "vote"])
    assert agreed_features(text, [table]).to_pylist() == ["Number=Plur"] * 2 + ["", None, None]
