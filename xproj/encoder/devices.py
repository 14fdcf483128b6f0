"""Where torch computes, with how many threads, and in what precision."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import torch
from torch import nn

from xproj.encoder import int8

_PIECES, _WIDTH, _TRIALS = 256, 768, 5  # of the layer that is timed
# The precision is part of a stage's key, so the choice should not turn on noise.
_CLEARLY_FASTER = 1.2


def device() -> torch.device:
    return torch.device("cuda" if torch.cuda.is_available() else "cpu")


@cache
def fastest_precision() -> str:
    """A processor may have bfloat16 and still be slower in it, so that is timed."""
    if torch.cuda.is_available():
        other, has_it = "float32", torch.cuda.is_bf16_supported(including_emulation=False)
    else:
        other, features = "int8" if int8.is_available() else "float32", torch.cpu.get_capabilities()
        has_it = any(features.get(name) for name in ("avx512_bf16", "amx_bf16", "bf16"))
    is_faster = has_it and _CLEARLY_FASTER * _seconds("bfloat16") < _seconds(other)
    return "bfloat16" if is_faster else other


@torch.inference_mode()
def _seconds(precision: str) -> float:
    """For one linear layer, which is where an encoder's time goes."""
    with torch.random.fork_rng([]), torch_threads(1):
        linear, inputs = nn.Linear(_WIDTH, 4 * _WIDTH), torch.randn(_PIECES, _WIDTH)
        if precision == "int8":
            layer: nn.Module = int8.Int8Linear(linear, inputs.mean(0))
        else:
            kind = getattr(torch, precision)
            layer, inputs = linear.to(device(), kind), inputs.to(device(), kind)
        times = []
        for _ in range(_TRIALS):
            start = time.perf_counter()
            layer(inputs)[0, 0].item()  # which waits for a GPU
            times.append(time.perf_counter() - start)
    return min(times)


@contextmanager
def torch_threads(threads: int) -> Iterator[None]:
    before = torch.get_num_threads()
    torch.set_num_threads(threads)
    try:
        yield
    finally:
        torch.set_num_threads(before)
