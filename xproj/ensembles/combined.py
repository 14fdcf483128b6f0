"""Parsers made of parsers, which parse, save and load as a single one does."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from xproj.base.arrays import Array, Bools, Stored
from xproj.base.errors import InputError
from xproj.ensembles.regions import kind_names, region_of, within
from xproj.ensembles.tree_vote import vote_trees
from xproj.trees.protocols import AnyParser, Epoch
from xproj.trees.sentences import UNKNOWN, Sentences
from xproj.trees.tags import TagSet


class Voter(NamedTuple):
    name: str
    parser: AnyParser
    weight: float


class CascadeStep(NamedTuple):
    name: str
    parser: AnyParser
    region: Bools | None  # None for the last stage, which attaches whatever is left


Member = TypeVar("Member", Voter, CascadeStep)


@dataclass(frozen=True)
class _Combination(Generic[Member]):
    members: Sequence[Member]

    @property
    def _leader(self) -> AnyParser:
        """The member whose settings and history stand for the whole."""
        raise NotImplementedError

    @property
    def leaves_gaps(self) -> bool:
        return self._leader.leaves_gaps

    @property
    def history(self) -> Sequence[Epoch]:
        return self._leader.history

    @property
    def tag_set(self) -> TagSet | None:
        return next(filter(None, (member.parser.tag_set for member in self.members)), None)

    @property
    def labels(self) -> list[str]:
        return sorted({label for member in self.members for label in member.parser.labels})

    def describe(self) -> dict[str, Any]:
        return {**self._leader.describe(), "members": members(self)}

    def _stored(self, combination: str, roles: Sequence[dict[str, Any]]) -> Stored:
        described, arrays = [], dict[str, Array]()
        for place, (member, role) in enumerate(zip(self.members, roles, strict=True)):
            stored = member.parser.to_stored()
            described.append({"name": member.name, **role, "parser": stored.settings})
            arrays |= {f"{place}.{name}": array for name, array in stored.arrays.items()}
        settings = {"kind": "combination", "combination": combination, "members": described}
        return Stored(settings, arrays)


class VotingParser(_Combination[Voter]):
    """Weighted parsers whose trees are merged: KL-BEAM, when KLcpos3 gives the weights."""

    @property
    def _leader(self) -> AnyParser:
        return max(self.members, key=lambda voter: voter.weight).parser

    def parse(
        self,
        sentences: Sentences,
        *,
        beam: int | None = None,
        threads: int = 1,
        constrained: bool = False,
    ) -> Sentences:
        parses = [
            voter.parser.parse(sentences, beam=beam, threads=threads, constrained=constrained)
            for voter in self.members
        ]
        return vote_trees(parses, [voter.weight for voter in self.members])

    def to_stored(self) -> Stored:
        return self._stored("vote", [{"weight": voter.weight} for voter in self.members])


class Cascade(_Combination[CascadeStep]):
    """Parsers in sequence: each adds the arcs of its region to those before (Aufrant 2018)."""

    @property
    def _leader(self) -> AnyParser:
        return self.members[-1].parser

    def parse(
        self,
        sentences: Sentences,
        *,
        beam: int | None = None,
        threads: int = 1,
        constrained: bool = False,
    ) -> Sentences:
        so_far = sentences if constrained else sentences.without_trees()
        for _, parser, region in self.members:
            parse = parser.parse(so_far, beam=beam, threads=threads, constrained=True)
            so_far = parse if region is None else within(parse, region, so_far.heads != UNKNOWN)
        return so_far

    def to_stored(self) -> Stored:
        regions = [None if s.region is None else kind_names(s.region) for s in self.members]
        return self._stored("cascade", [{"region": region} for region in regions])


def vote_of(voters: Sequence[Voter]) -> AnyParser:
    return voters[0].parser if len(voters) == 1 else VotingParser(voters)


def combination_from_stored(
    stored: Stored, member_from_stored: Callable[[Stored], AnyParser]
) -> AnyParser:
    parts = []
    for place, member in enumerate(stored.settings["members"]):
        prefix = f"{place}."
        own = {k.removeprefix(prefix): v for k, v in stored.arrays.items() if k.startswith(prefix)}
        parts.append((member, member_from_stored(Stored(member["parser"], own))))
    match stored.settings["combination"]:
        case "vote":
            return VotingParser([Voter(m["name"], parser, m["weight"]) for m, parser in parts])
        case "cascade":
            regions = [None if m["region"] is None else region_of(m["region"]) for m, _ in parts]
            return Cascade(
                [CascadeStep(m["name"], p, r) for (m, p), r in zip(parts, regions, strict=True)]
            )
        case other:
            raise InputError(f"the model combines parsers by {other!r}", "Upgrade xproj.")


def members(parser: object) -> list[str]:
    """A line for each member, with the members of a member indented under it."""
    if isinstance(parser, VotingParser):
        roles = [f"weight {voter.weight:.2f}" for voter in parser.members]
    elif isinstance(parser, Cascade):
        regions = (stage.region for stage in parser.members)
        roles = ["the rest" if r is None else " ".join(kind_names(r)) for r in regions]
    else:
        return []
    lines = []
    for place, role in enumerate(roles):
        name, member, _ = parser.members[place]
        lines += [f"{name}: {role}", *(f"  {line}" for line in members(member))]
    return lines
