"""One sentence as Python values."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Self

if TYPE_CHECKING:
    from conllu import TokenList

CONFIDENCE = "Confidence"  # its key in MISC


class _Tree(NamedTuple):
    forms: Sequence[str]
    tags: Sequence[str | None] | None = None
    heads: Sequence[int | None] | None = None
    labels: Sequence[str | None] | None = None


class Sentence(_Tree):
    """One sentence as Python values. Heads count from 1, 0 is the root and None is unknown.

    It is a tuple of forms, tags, heads and labels. The other columns are attributes only, so they
    take no part in unpacking or comparing.
    """

    lemmas: Sequence[str | None] | None = None
    features: Sequence[str | None] | None = None  # as in CoNLL-U: Case=Nom|Number=Sing
    confidences: Sequence[float] | None = None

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
    ) -> Self:
        sentence = super().__new__(cls, forms, tags, heads, labels)
        sentence.lemmas, sentence.features, sentence.confidences = lemmas, features, confidences
        return sentence

    def _replace(self, /, **changes: Any) -> Self:
        if unknown := changes.keys() - {*self._fields, "lemmas", "features", "confidences"}:
            raise ValueError(f"Got unexpected field names: {sorted(unknown)}")
        return type(self)(**(self._asdict() | vars(self) | changes))

    @classmethod
    def from_token_list(cls, tokens: "TokenList") -> "Sentence":
        """The words of a `conllu` sentence, without its multiword tokens and empty nodes."""
        from conllu.serializer import serialize_field

        words = [token for token in tokens if isinstance(token["id"], int)]
        tags, heads, labels, lemmas, features = (
            [None if (value := word.get(name)) == "_" else value for word in words]
            for name in ("upos", "head", "deprel", "lemma", "feats")
        )
        features = [serialize_field(each) if each else None for each in features]
        return cls(
            [word["form"] for word in words],
            tags,
            heads,
            labels,
            lemmas=lemmas if any(lemmas) else None,
            features=features if any(features) else None,
        )

    def to_token_list(self) -> "TokenList":
        """As a sentence of the `conllu` package."""
        from conllu import Token, TokenList
        from conllu.parser import DEFAULT_FIELDS, parse_dict_value

        columns: dict[str, Any] = dict(zip(("form", "upos", "head", "deprel"), self, strict=True))
        columns |= {
            "id": range(1, len(self.forms) + 1),
            "lemma": self.lemmas,
            "feats": [parse_dict_value(each or "_") for each in self.features or ()],
            "misc": [{CONFIDENCE: f"{each:.2f}"} for each in self.confidences or ()],
        }
        return TokenList(
            [
                Token({n: columns[n][word] if columns.get(n) else None for n in DEFAULT_FIELDS})
                for word in range(len(self.forms))
            ]
        )
