"""The parts and settings of a parser."""

from dataclasses import dataclass
from typing import Literal, get_args, get_origin

from xproj.base.errors import InputError

MAX_BEAM = 1024


@dataclass(frozen=True)
class ParserSettings:
    """How a parser searches and learns."""

    beam: int = 8
    """Hypotheses kept at each step; 1 is greedy."""
    epochs: int | None = None
    """Passes over the treebank. By default its size decides: the larger, the fewer."""
    seed: int = 1
    """The same seed and number of threads give the same model."""
    threads: int = 1
    """Threads to train on; 8 at most are used. Each costs a little accuracy."""
    update: Literal["early", "max-violation"] = "early"
    """Update where the last correct hypothesis leaves the beam, or where it trails the most."""
    restart: Literal["correct", "wrong", "off"] = "wrong"
    """The hypothesis to go on from after an update; "off" goes to the next sentence.
    A static oracle knows no way on from a wrong one, so it takes the correct one instead."""
    system: Literal["arc-eager", "arc-hybrid", "arc-standard", "swap"] = "arc-eager"
    """The transition system. The last two learn from complete trees only."""
    root: Literal["last", "first"] = "last"
    """The end of the sentence at which the root stands."""
    features: Literal["zhang-nivre", "rich", "wide"] = "rich"
    """Zhang and Nivre's templates; those plus suffixes and more context; or those plus more
    for prepositions and coordination."""
    lexical: bool = True
    """False gives a delexicalised parser, which sees tags only."""
    word_dropout: float = 0.0
    """The share of words whose form is hidden in each epoch."""
    margin: int = 40
    """The margin, in perceptron updates, by which a correct hypothesis must win."""
    non_projective: Literal["oracle", "pseudo", "drop"] = "oracle"
    """Crossing arcs: follow the cheapest moves, lift and restore them, or skip the sentence."""
    partial: bool = False
    """Learn to leave words without a head where the treebank does."""
    constrained: float = 0.0
    """The share of arcs given to the parser as constraints while it trains."""
    words: int | None = None
    """Without `epochs`: stop after the epoch in which so many words have been seen, or the tenth.
    By default it is a million, in three epochs at least."""
    compact: bool = False
    """Halve the largest tables of weights, and round the weights so that they pack well."""

    def __post_init__(self) -> None:
        for name, kind in self.__annotations__.items():
            if get_origin(kind) is Literal:
                choices = get_args(kind)
                self._need(name, getattr(self, name) in choices, f"one of {', '.join(choices)}")
        self._need("beam", 1 <= self.beam <= MAX_BEAM, f"from 1 to {MAX_BEAM}")
        self._need("epochs", self.epochs is None or self.epochs >= 1, "1 or more")
        self._need("words", self.words is None or self.words >= 1, "1 or more")
        self._need("threads", self.threads >= 1, "1 or more")
        for name in ("seed", "margin"):
            self._need(name, getattr(self, name) >= 0, "0 or more")
        for name in ("word_dropout", "constrained"):
            self._need(name, 0 <= getattr(self, name) < 1, "at least 0 and below 1")
        if self.has_static_oracle:
            because = f"with {self.system}, which has no dynamic oracle"
            self._need("partial", not self.partial, f"false {because}")
            self._need("constrained", not self.constrained, f"0 {because}")

    @property
    def has_static_oracle(self) -> bool:
        return self.system in ("arc-standard", "swap")

    def _need(self, name: str, holds: bool, allowed: str) -> None:
        if not holds:
            cause = f"the parser's {name} cannot be {getattr(self, name)!r}"
            raise InputError(cause, f"Make it {allowed}.")
