"""Linear layers in 8-bit integers, for x86 processors.

Plain dynamic quantisation ruins a transformer's vectors, since a few channels are large for every
piece. Here each channel's mean is taken out first and folded into the bias, and each piece has its
own scale, so that its vector does not depend on the rest of the batch.
"""

import platform
from collections.abc import Callable
from contextlib import suppress

import torch
from torch import Tensor, nn

_ZERO = 128
_LARGEST_INPUT = 127
_LARGEST_WEIGHT = 63  # seven bits, or the sum of two products overflows in AVX2
_LEAST_COSINE = 0.93


def is_available() -> bool:
    is_x86 = platform.machine().lower() in ("x86_64", "amd64")
    return is_x86 and hasattr(torch.ops.onednn, "qlinear_pointwise")


class Int8Linear(nn.Module):
    def __init__(self, linear: nn.Linear, mean: Tensor) -> None:
        super().__init__()
        self._mean, self._bias = mean, linear(mean)
        self._scales = linear.weight.abs().amax(1).clamp_min(1e-12) / _LARGEST_WEIGHT
        self._zeros = torch.zeros(len(self._scales), dtype=torch.int64)
        weights = (linear.weight / self._scales[:, None]).round().to(torch.int8)
        self._weights = torch.ops.onednn.qlinear_prepack(weights, None)

    def forward(self, inputs: Tensor) -> Tensor:
        rows = inputs.reshape(-1, inputs.shape[-1]) - self._mean
        largest = torch.maximum(rows.amax(1, keepdim=True), -rows.amin(1, keepdim=True))
        scales = largest.clamp_min(1e-12) / _LARGEST_INPUT
        whole = rows.div_(scales).add_(_ZERO + 0.5).to(torch.uint8)
        weights = self._weights, self._scales, self._zeros
        products = torch.ops.onednn.qlinear_pointwise(
            whole, 1.0, _ZERO, *weights, None, 1.0, 0, torch.float32, "none", [], ""
        )
        return torch.addcmul(self._bias, products, scales).view(*inputs.shape[:-1], -1)


@torch.no_grad()
def quantise(model: nn.Module, calibrate: Callable[[], Tensor]) -> bool:
    """Replace the linear layers that `calibrate` runs, unless that changes its rows too much."""
    means: dict[nn.Module, Tensor] = {}

    def note(layer: nn.Module, inputs: tuple[Tensor, ...]) -> None:
        means[layer] = inputs[0].flatten(0, -2).mean(0)

    linear = [layer for layer in model.modules() if type(layer) is nn.Linear]
    hooks = [layer.register_forward_pre_hook(note) for layer in linear]
    exact = calibrate()
    for hook in hooks:
        hook.remove()
    places = [
        (parent, name, layer)
        for parent in model.modules()
        for name, layer in parent.named_children()
        if isinstance(layer, nn.Linear) and layer in means
    ]
    for parent, name, layer in places:
        setattr(parent, name, Int8Linear(layer, means[layer]))
    with suppress(AttributeError):  # some models read a layer's weights themselves
        centre = exact.mean(0)
        if torch.cosine_similarity(exact - centre, calibrate() - centre).mean() >= _LEAST_COSINE:
            return True
    for parent, name, layer in places:
        setattr(parent, name, layer)
    return False
