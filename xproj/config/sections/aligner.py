"""[aligner]: how raw text is word-aligned."""

from pydantic import Field

from xproj.alignment.aligner import Setting
from xproj.config.section import Section


class Aligner(Section):
    """How raw text is word-aligned."""

    setting: Setting = "joint"
    """`joint` is xproj's own aligner, `adaptive` its form for distant languages, and `pruned` a
    quicker `adaptive`. `quality` (eflomal's model) and `fast` (fast_align's) need `xproj[thot]`."""
    seed: int = Field(default=1, ge=0, lt=2**31)
    """For `quality`, which samples. The others use no random numbers."""
