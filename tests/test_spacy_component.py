import unicodedata

import pytest

from tests.toy import french_treebank, written

spacy = pytest.importorskip("spacy")
pytestmark = pytest.mark.slow  # importing spaCy takes seconds


@pytest.fixture
def pipeline(tmp_path):
    import xproj.spacy_component  # as the entry point does, once xproj is installed

    model = xproj.train(written(tmp_path / "fr.conllu", french_treebank()), epochs=3)
    model.save(tmp_path / "model")

    def make(*before, **config):
        nlp = spacy.blank("xx")
        for name in before:
            nlp.add_pipe(name)
        nlp.add_pipe("xproj", config={"model": str(tmp_path / "model"), **config})
        return nlp

    return make


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_a_saved_pipeline_parses_and_keeps_the_text(pipeline, tmp_path, form):
    pipeline().to_disk(tmp_path / "saved")
    (tmp_path / "model").unlink()
    text = " Le chat voit l'ami  du garçon.\n\nLe chien suit le chat. "
    text = unicodedata.normalize(form, text)
    ((doc, note),) = spacy.load(tmp_path / "saved").pipe([(text, "note")], as_tuples=True)
    assert (doc.text, note) == (text, "note")
    assert [each.root.text for each in doc.sents] == ["voit", "suit"]
    found = {token.text: (token.pos_, token.dep_, token.head.text[:3]) for token in doc}
    assert found["l'"] == ("DET", "det", "ami") and found["du"] == ("ADP", "case", "gar")


def test_spacys_own_tokens_and_sentences_can_be_kept(pipeline):
    doc = pipeline("sentencizer", tokenize=False)("Le chat voit le chien. Le chien suit le chat.")
    assert [token.head.i for token in doc] == [1, 2, 2, 4, 2, 2, 7, 8, 8, 10, 8, 8]
    assert [len(pipeline()(text)) for text in ("", " \n")] == [0, 1]
