"""How a candidate fared for one target, and why."""

from dataclasses import dataclass

from xproj.choice.translation import TextSigns


@dataclass(frozen=True)
class Standing:
    votes: bool  # its trees are projected
    teaches: bool  # its gold trees are respelt, and learnt from
    score: float  # as a share of the best candidate's; 0 if it shares no text with the target
    text: TextSigns | None
    coverage: float
    soundness: float
    likeness: float  # of its letter trigrams and the target's

    @property
    def reason(self) -> str:
        signs = {"like spelling": self.likeness} if self.teaches else {}
        if self.text:
            signs |= {
                "links": self.text.links,
                "same order": self.text.order,
                "cognates": self.text.cognates,
                "known words": self.coverage,
            }
        figures = ", ".join(f"{name} {share:.0%}" for name, share in signs.items())
        return f"a close relative: {figures}" if self.teaches else figures or "no shared text"
