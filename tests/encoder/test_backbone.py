import io
import json

import numpy as np
import pytest

pytest.importorskip("torch")
import sentencepiece
import torch
import transformers

from xproj import InputError, Sentence
from xproj.encoder import devices, int8
from xproj.encoder.backbone import Backbone
from xproj.encoder.identity import folder_of
from xproj.trees.sentences import Sentences

pytestmark = pytest.mark.slow

WORDS = "The unfathomable lighthouse keeper hides a lamp , does n't he ?".split()
OTHER = "Rain fell all night on the harbour and on the hills behind it , and nobody slept .".split()


def batch(*sentences):
    return Sentences.of([Sentence(each) for each in sentences])


def replace_json(file, **changes):
    values = json.loads(file.read_text()) | changes
    file.unlink()
    file.write_text(json.dumps(values))


@pytest.fixture(scope="module")
def exact(encoder):
    return Backbone(folder_of(encoder), "float32")


def test_a_vector_is_the_mean_of_a_words_pieces_in_the_middle_layers(encoder, exact):
    tokenizer = transformers.AutoTokenizer.from_pretrained(folder_of(encoder))
    pieces = tokenizer(WORDS, is_split_into_words=True, return_tensors="pt")
    with torch.no_grad():
        model = transformers.AutoModel.from_pretrained(folder_of(encoder))
        layers = model(**pieces, output_hidden_states=True).hidden_states
    states, owners = torch.stack(layers[2:5]).mean(0)[0].numpy(), np.array(pieces.word_ids())
    expected = [states[owners == word].mean(0) for word in range(len(WORDS))]
    assert (owners == 1).sum() > 1
    assert np.allclose(exact.vectors(batch(OTHER, [], WORDS))[len(OTHER) :], expected, atol=5e-3)


@pytest.mark.parametrize("precision", ["int8", "bfloat16"])
def test_fewer_bits_give_nearly_the_same_vectors(encoder, exact, precision):
    if precision == "int8" and not int8.is_available():
        pytest.skip("not an x86 processor")
    quick, text = Backbone(folder_of(encoder), precision), batch(WORDS, OTHER)
    one, other = (each.vectors(text).astype(np.float32) for each in (exact, quick))
    one, other = (torch.from_numpy(each - one.mean(0)) for each in (one, other))
    assert quick.precision == precision and not torch.equal(one, other)
    assert torch.cosine_similarity(one, other).min() > 0.98


def test_an_encoder_that_int8_would_spoil_stays_in_float32(encoder, exact, monkeypatch):
    monkeypatch.setattr(int8, "_LARGEST_WEIGHT", 1)
    kept = Backbone(folder_of(encoder), "int8")
    assert kept.precision == "float32"
    assert np.array_equal(kept.vectors(batch(WORDS)), exact.vectors(batch(WORDS)))


def test_every_word_gets_a_vector_however_long_or_odd(exact):
    odd = ["\u200b", "", " ", "\x00", "[SEP]", "ᚠᚢ", "-".join(["ab"] * 2000)]
    vectors = exact.vectors(batch(WORDS * 120, odd, odd[-1:] * 70)).astype(np.float32)
    assert len(vectors) == 120 * len(WORDS) + len(odd) + 70
    assert np.isfinite(vectors).all() and np.abs(vectors).sum(axis=1).min() > 1
    assert exact.vectors(batch()).shape == (0, 384)


def test_an_encoders_own_code_never_runs(encoder_copy, tmp_path):
    (encoder_copy / "own.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    classes = {"AutoConfig": "own.Config", "AutoModel": "own.Model"}
    replace_json(encoder_copy / "config.json", model_type="own", auto_map=classes)
    with pytest.raises(InputError, match="cannot be loaded"):
        Backbone(str(encoder_copy))
    assert not (tmp_path / "ran").exists()


def test_missing_layers_are_not_made_up(encoder_copy):
    replace_json(encoder_copy / "config.json", num_hidden_layers=12)
    with pytest.raises(InputError, match=r"lack the weights encoder\.layer\.6"):
        Backbone(str(encoder_copy))


def test_a_missing_vocabulary_is_not_made_up(encoder_copy):
    for name in ("tokenizer.json", "vocab.txt"):
        (encoder_copy / name).unlink()
    with pytest.raises(InputError, match="tokenizer"):
        Backbone(str(encoder_copy))


def test_damaged_weights(encoder_copy):
    (encoder_copy / "model.safetensors").unlink()
    (encoder_copy / "model.safetensors").write_bytes(b"version https://git-lfs")
    with pytest.raises(InputError, match="cannot be loaded"):
        Backbone(str(encoder_copy))


@pytest.mark.slow
def test_an_encoder_with_only_a_sentencepiece_model(tmp_path):
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter([" ".join(WORDS), " ".join(OTHER)]),
        model_writer=(model := io.BytesIO()),
        vocab_size=35,
        minloglevel=2,
    )
    (tmp_path / "sentencepiece.bpe.model").write_bytes(model.getvalue())
    sizes = {"hidden_size": 8, "intermediate_size": 8, "num_attention_heads": 2}
    config = transformers.XLMRobertaConfig(vocab_size=40, num_hidden_layers=3, **sizes)
    transformers.XLMRobertaModel(config).save_pretrained(tmp_path)
    vectors = Backbone(str(tmp_path), "float32").vectors(batch(WORDS[:1], OTHER[:1]))
    assert vectors.shape == (2, 8) and not np.array_equal(*vectors)


@pytest.mark.slow
@pytest.mark.parametrize(("seconds", "is_chosen"), [(0.5, True), (0.95, False), (3, False)])
def test_bfloat16_is_chosen_only_where_it_is_faster(monkeypatch, seconds, is_chosen):
    assert devices._seconds("float32") > 0
    monkeypatch.setattr(torch.cpu, "get_capabilities", lambda: {"avx512_bf16": True})
    monkeypatch.setattr(devices, "_seconds", lambda name: seconds if name == "bfloat16" else 1)
    assert (devices.fastest_precision.__wrapped__() == "bfloat16") == is_chosen
