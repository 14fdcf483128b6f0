"""One sentence as Python values."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from xproj.trees.drawing import picture

if TYPE_CHECKING:
    from conllu import TokenList

CONFIDENCE = "Confidence"  # its key in MISC
COLUMNS_BESIDE = ("lemmas", "features", "confidences")
AS_WRITTEN = ("text", "multiword_tokens", "metadata")

Multiword = tuple[int, int, str]  # its first and last word, from 1, and its form


class _Tree(NamedTuple):
    forms: Sequence[str]
    tags: Sequence[str | None] | None = None
    heads: Sequence[int | None] | None = None
    labels: Sequence[str | None] | None = None


class Sentence(_Tree):
    """One sentence as Python values. Heads count from 1, 0 is the root and None is unknown.

    It is a tuple of forms, tags, heads and labels. The rest are attributes only, so they take
    no part in unpacking or comparing.
    """

    lemmas: Sequence[str | None] | None = None
    features: Sequence[str | None] | None = None  # as in CoNLL-U: Case=Nom|Number=Sing
    confidences: Sequence[float] | None = None
    text: str | None = None
    multiword_tokens: Sequence[Multiword] = ()
    metadata: Mapping[str, str | None] = MappingProxyType({})  # CoNLL-U's comments

    def __new__(
        cls,
        forms: Sequence[str],
        tags: Sequence[str | None] | None = None,
        heads: Sequence[int | None] | None = None,
        labels: Sequence[str | None] | None = None,
        *,
        lemmas: Sequence[str | None] | None = None,
        features: Sequence[str | None] | None = None,
        confidences: Sequence[float] | None = None,
        text: str | None = None,
        multiword_tokens: Sequence[Multiword] = (),
        metadata: Mapping[str, str | None] | None = None,
    ) -> Self:
        sentence = super().__new__(cls, forms, tags, heads, labels)
        sentence.lemmas, sentence.features, sentence.confidences = lemmas, features, confidences
        sentence.text, sentence.multiword_tokens = text, list(multiword_tokens)
        sentence.metadata = dict(metadata or {})
        return sentence

    @property
    def offsets(self) -> list[tuple[int, int]] | None:
        """Where each word's token starts and ends in `text`; None if the text lacks any."""
        if self.text is None:
            return None
        several = {first: (last, form) for first, last, form in self.multiword_tokens}
        spans, end = list[tuple[int, int]](), 0
        while (done := len(spans)) < len(self.forms):
            last, form = several.get(done + 1) or (0, self.forms[done])
            if (start := self.text.find(form, end)) < 0:
                return None
            end = start + len(form)
            spans += [(start, end)] * max(min(last, len(self.forms)) - done, 1)
        return spans

    def _repr_html_(self) -> str:
        tags, heads, labels = self.tags, self.heads, self.labels
        unknown = [None] * len(self.forms)
        return picture(self.forms, tags or unknown, heads or unknown, labels or unknown)

    def _replace(self, /, **changes: Any) -> Self:
        if unknown := changes.keys() - {*self._fields, *COLUMNS_BESIDE, *AS_WRITTEN}:
            raise ValueError(f"Got unexpected field names: {sorted(unknown)}")
        return type(self)(**(self._asdict() | vars(self) | changes))

    @classmethod
    def from_token_list(cls, tokens: "TokenList") -> "Sentence":
        """From a sentence of the `conllu` package, without its empty nodes."""
        from conllu.serializer import serialize_field

        words = [token for token in tokens if isinstance(token["id"], int)]
        tags, heads, labels, lemmas, features = (
            [None if (value := word.get(name)) == "_" else value for word in words]
            for name in ("upos", "head", "deprel", "lemma", "feats")
        )
        features = [serialize_field(each) if each else None for each in features]
        ranges = [each for each in tokens if isinstance(each["id"], tuple) and "-" in each["id"]]
        return cls(
            [word["form"] for word in words],
            tags,
            heads,
            labels,
            lemmas=lemmas if any(lemmas) else None,
            features=features if any(features) else None,
            text=tokens.metadata.get("text"),
            multiword_tokens=[(each["id"][0], each["id"][2], each["form"]) for each in ranges],
            metadata=tokens.metadata,
        )

    def to_token_list(self) -> "TokenList":
        """As a sentence of the `conllu` package."""
        from conllu import Metadata, Token, TokenList
        from conllu.parser import DEFAULT_FIELDS, parse_dict_value

        columns: dict[str, Any] = dict(zip(("form", "upos", "head", "deprel"), self, strict=True))
        columns |= {
            "id": range(1, len(self.forms) + 1),
            "lemma": self.lemmas,
            "feats": [parse_dict_value(each or "_") for each in self.features or ()],
            "misc": [{CONFIDENCE: f"{each:.2f}"} for each in self.confidences or ()],
        }
        words = [
            Token({n: columns[n][word] if columns.get(n) else None for n in DEFAULT_FIELDS})
            for word in range(len(self.forms))
        ]
        blank = dict.fromkeys(DEFAULT_FIELDS)
        ranges = {
            first: Token(blank | {"id": (first, "-", last), "form": form})
            for first, last, form in self.multiword_tokens
        }
        tokens, spans = [], self.offsets or []
        for place, word in enumerate(words):
            if place == 0 or spans[place - 1 : place] != spans[place : place + 1]:
                written = ranges.get(place + 1, word)
            if place + 1 < len(spans) and spans[place][1] == spans[place + 1][0]:
                written["misc"] = (written["misc"] or {}) | {"SpaceAfter": "No"}
            tokens += [ranges[place + 1], word] if place + 1 in ranges else [word]
        text = {} if self.text is None else {"text": self.text}
        return TokenList(tokens, Metadata({**self.metadata, **text}))
