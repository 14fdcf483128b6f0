"""A frozen encoder: one vector for each word."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from math import ceil
from typing import Any

import numpy as np
import torch
import transformers
from torch import Tensor

from xproj.base.arrays import Floats
from xproj.base.errors import InputError
from xproj.encoder import int8
from xproj.encoder.batches import like_lengths
from xproj.encoder.devices import device, fastest_precision, torch_threads
from xproj.encoder.pieces import Pieces, Window
from xproj.trees.sentences import Sentences

_DEPTH = 2 / 3  # syntax is clearest in the middle layers, and most alike across languages
_AVERAGED_LAYERS = 3
_BATCH_PIECES = 768
_LONGEST_WINDOW = 512
_POSITION_OFFSET = 2  # RoBERTa's positions start there
_CALIBRATION_SHAPE = (8, 32)
_CURE = "Name a text encoder, such as FacebookAI/xlm-roberta-base."


class Backbone:
    def __init__(self, folder: str, precision: str = "auto") -> None:
        self.precision = fastest_precision() if precision == "auto" else precision
        if self.precision == "int8" and not int8.is_available():
            self.precision = "float32"
        tokenizer, self._model = _loaded(folder)
        config = self._model.config
        self.width: int = config.hidden_size
        positions = getattr(config, "max_position_embeddings", _LONGEST_WINDOW) - _POSITION_OFFSET
        self._pieces = Pieces(tokenizer, min(positions, _LONGEST_WINDOW))
        self._padding: int = tokenizer.pad_token_id or 0
        self._device = torch.device("cpu") if self.precision == "int8" else device()
        if self.precision != "int8":
            self._model.to(self._device, getattr(torch, self.precision))
        # Random pieces show the channels' means as well as text does, and in no one language.
        pieces = np.random.default_rng(0).integers(len(tokenizer), size=_CALIBRATION_SHAPE)
        trial = [Window(row.tolist(), row) for row in pieces]
        with torch_threads(1), torch.inference_mode():
            try:
                self._states(trial[:1])
            except (AttributeError, LookupError, RuntimeError, TypeError, ValueError) as error:
                raise InputError(
                    f"this model cannot encode text ({error})", _CURE, folder
                ) from None
            if self.precision == "int8" and not int8.quantise(
                self._model, lambda: self._states(trial)
            ):
                self.precision = "float32"

    def vectors(self, sentences: Sentences, threads: int = 1) -> Floats:
        """A row of float16 for each word: the mean over its pieces and the last layers."""
        vectors = np.zeros((sentences.words, self.width), np.float16)
        windows = list(self._pieces.windows(sentences))
        lengths = np.array([len(window.pieces) for window in windows])
        with torch_threads(threads), torch.inference_mode():
            for group in like_lengths(lengths, _BATCH_PIECES):
                batch = [windows[place] for place in group]
                words = np.concatenate([window.words for window in batch])
                states = self._states(batch)[torch.from_numpy(words >= 0)]
                places, which, counts = np.unique(
                    words[words >= 0], return_inverse=True, return_counts=True
                )
                sums = torch.zeros(len(places), self.width)
                sums.index_add_(0, torch.from_numpy(which), states)
                vectors[places] = (sums / torch.from_numpy(counts)[:, None]).half().numpy()
        return vectors

    def _states(self, batch: list[Window]) -> Tensor:
        """A row for each piece of each window in turn."""
        lengths = torch.tensor([len(window.pieces) for window in batch])
        real = torch.arange(int(lengths.max())) < lengths[:, None]
        pieces = torch.full(real.shape, self._padding)
        pieces[real] = torch.tensor([piece for window in batch for piece in window.pieces])
        layers = self._model(
            input_ids=pieces.to(self._device),
            attention_mask=real.long().to(self._device),
            output_hidden_states=True,
        ).hidden_states[-_AVERAGED_LAYERS:]
        return torch.stack(layers).float().mean(0).cpu()[real]


@lru_cache(maxsize=1)
def backbone_in(folder: str, digest: str, precision: str) -> Backbone:
    """Loaded once by each process. `digest` tells apart what the folder has held."""
    return Backbone(folder, precision)


def _loaded(folder: str) -> tuple[Any, Any]:
    safely: dict[str, Any] = {"local_files_only": True, "trust_remote_code": False}
    try:
        with _quiet():
            config = transformers.AutoConfig.from_pretrained(folder, **safely)
            if config.is_encoder_decoder:
                raise InputError("this model is an encoder with a decoder", _CURE, folder)
            config.num_hidden_layers = ceil(_DEPTH * config.num_hidden_layers)
            tokenizer = transformers.AutoTokenizer.from_pretrained(folder, **safely)
            model, report = transformers.AutoModel.from_pretrained(
                folder,
                config=config,
                use_safetensors=True,
                dtype=torch.float32,
                output_loading_info=True,
                **safely,
            )
    except InputError:
        raise
    except Exception as error:  # each library has errors of its own, some of them bare
        cause = f"the encoder cannot be loaded ({str(error).splitlines()[0].rstrip('.')})"
        raise InputError(cause, _CURE, folder) from None
    # transformers makes up what a folder lacks: random weights, or an empty vocabulary.
    if lacking := sorted(name for name in report["missing_keys"] if "pooler" not in name):
        raise InputError(f"the encoder's files lack the weights {lacking[0]}", _CURE, folder)
    if len(tokenizer) <= len(tokenizer.all_special_ids):
        raise InputError("the encoder has no tokenizer files", "Copy them beside it.", folder)
    return tokenizer, model.eval().requires_grad_(False)


@contextmanager
def _quiet() -> Iterator[None]:
    """Or it lists each weight of the layers that are left out."""
    logging: Any = transformers.utils.logging
    level, had_bars = logging.get_verbosity(), logging.is_progress_bar_enabled()
    logging.set_verbosity_error()
    logging.disable_progress_bar()
    try:
        yield
    finally:
        logging.set_verbosity(level)
        if had_bars:
            logging.enable_progress_bar()
