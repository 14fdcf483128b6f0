"""Words a second on one core: both models, plain transformers, and other runtimes.

    python -m benchmarks.encoder_speed RUN_FOLDER GOLD.conllu [--words 3000] [--runtimes]

RUN_FOLDER has an encoder.model. `--runtimes` needs onnxruntime, onnx and ctranslate2. A runtime's
row is the same layers with no head, and the cosine of its centred vectors to float32's.
"""

import argparse
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
import torch
import transformers

from xproj import load_model
from xproj.encoder.backbone import Backbone, backbone_in
from xproj.encoder.budget import spread
from xproj.encoder.devices import fastest_precision
from xproj.evaluation.attachment import score
from xproj.formats.treebanks.conllu import load_conllu

BATCH = 16


def timed(work, words):
    work(words.between(0, 5))
    started = time.process_time()
    result = work(words)
    return words.words / (time.process_time() - started), result


def plain_transformers(folder):
    """All the layers and no head, in batches of like length."""
    tokenizer = transformers.AutoTokenizer.from_pretrained(folder)
    model = transformers.AutoModel.from_pretrained(folder, dtype=torch.float32)

    @torch.inference_mode()
    def work(words):
        forms = sorted((each.forms for each in words), key=lambda each: len("".join(each)))
        for first in range(0, len(forms), BATCH):
            batch = forms[first : first + BATCH]
            model(**tokenizer(batch, is_split_into_words=True, padding=True, return_tensors="pt"))

    return work


class LastLayer(torch.nn.Module):
    """All that CTranslate2 gives, so the runtimes are compared on that."""

    def __init__(self, model):
        super().__init__()
        self.model = model

    def forward(self, pieces, mask):
        return self.model(input_ids=pieces, attention_mask=mask).last_hidden_state


def vectors_by(backbone, run, words):
    """The backbone's own batches and pooling, around another runtime."""

    def states(batch):
        lengths = np.array([len(window.pieces) for window in batch])
        real = np.arange(lengths.max()) < lengths[:, None]
        pieces = np.ones(real.shape, np.int64)
        pieces[real] = [piece for window in batch for piece in window.pieces]
        return torch.from_numpy(np.array(run(pieces, real.astype(np.int64)))[real])

    backbone._states = states
    return backbone.vectors(words).astype(np.float32)


def runtimes(folder, work):
    import ctranslate2
    import onnxruntime
    from onnxruntime.quantization import quantize_dynamic

    def in_torch(model):
        return lambda *inputs: LastLayer(model)(*map(torch.from_numpy, inputs)).numpy()

    def in_onnx(file):
        settings = onnxruntime.SessionOptions()
        settings.intra_op_num_threads = 1
        session = onnxruntime.InferenceSession(file, settings)
        return lambda pieces, mask: session.run(None, {"pieces": pieces, "mask": mask})[0]

    def in_ctranslate(kind):
        encoder = ctranslate2.Encoder(f"{work}/ct", compute_type=kind, intra_threads=1)
        return lambda pieces, mask: (
            encoder.forward_batch(
                [row[:length].tolist() for row, length in zip(pieces, mask.sum(1), strict=True)]
            ).last_hidden_state
        )

    model = Backbone(folder, "float32")._model
    yield "torch, float32", in_torch(model)
    yield "torch, xproj's int8", in_torch(Backbone(folder, "int8")._model)
    example = torch.full((2, 8), 5), torch.tensor([[1] * 8, [1] * 7 + [0]])
    names, file = ["pieces", "mask"], f"{work}/float32.onnx"
    axes = {name: {0: "batch", 1: "length"} for name in names}
    torch.onnx.export(
        LastLayer(model).eval(), example, file, input_names=names, dynamic_axes=axes, dynamo=False
    )
    yield "ONNX Runtime, float32", in_onnx(file)
    quantize_dynamic(file, f"{work}/int8.onnx", ["MatMul"], per_channel=True, reduce_range=True)
    yield "ONNX Runtime, int8", in_onnx(f"{work}/int8.onnx")
    model.save_pretrained(f"{work}/layers")
    transformers.AutoTokenizer.from_pretrained(folder).save_pretrained(f"{work}/layers")
    ctranslate2.converters.TransformersConverter(f"{work}/layers").convert(f"{work}/ct")
    for kind in ("float32", "int8"):
        yield f"CTranslate2, {kind}", in_ctranslate(kind)


def compare_runtimes(folder, words):
    backbone, exact = Backbone(folder, "float32"), None
    print("\n| runtime | words a second | cosine |\n|---|--:|--:|")
    with tempfile.TemporaryDirectory() as work:
        for name, run in runtimes(folder, work):
            speed, vectors = timed(partial(vectors_by, backbone, run), words)
            centred = torch.from_numpy(vectors - vectors.mean(0))
            exact = centred if exact is None else exact
            cosine = torch.cosine_similarity(exact, centred).mean()
            print(f"| {name} | {speed:,.0f} | {cosine:.3f} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("run", type=Path)
    parser.add_argument("gold")
    parser.add_argument("--words", type=int, default=3000)
    parser.add_argument("--runtimes", action="store_true")
    options = parser.parse_args()
    torch.set_num_threads(1)
    gold = spread(load_conllu(options.gold), options.words)
    words, model = gold.without_trees().without_tags(), load_model(options.run / "encoder.model")
    folder = model.parser.require_encoder()
    plain, _ = timed(plain_transformers(folder), words)
    print("| | words a second | times | LAS |\n|---|--:|--:|--:|")
    print(f"| transformers, float32, no head | {plain:,.0f} | 1 | |")

    def show(name, model):
        speed, parsed = timed(model.annotate, words)
        las = score(gold, parsed).las
        print(f"| {name} | {speed:,.0f} | {speed / plain:.1f} | {las:.1f} |", flush=True)

    for precision in dict.fromkeys(("float32", "int8", fastest_precision())):
        model.parser.precision = precision
        show(f"encoder.model, {precision}", model)
    backbone_in.cache_clear()
    show("parser.model", load_model(options.run / "parser.model"))
    if options.runtimes:
        compare_runtimes(folder, words)


if __name__ == "__main__":
    main()
