"""Which candidate sources and which texts to fetch for a language, within a size."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from xproj.base.errors import InputError
from xproj.base.languages import individual_code, same_language
from xproj.base.progress import say
from xproj.fetch.ebible import Bible, all_bibles, by_language
from xproj.fetch.genres import Genre
from xproj.fetch.glottolog import Families
from xproj.fetch.opus import Opus, Release, release_named
from xproj.fetch.ud import TREEBANK_BYTES, USUAL_TREEBANKS

# The nine that the default recipe is measured with, and others to stand in for any with no text.
# Word orders alternate, for a short list.
_GENERAL = "en hi es fi fr ko ru de sv tr id pt ta ar".split()
_MOST_GENERAL, _FEWEST_GENERAL, _MOST_RELATIVES = 9, 3, 8
_SHARE_FOR_SOURCES = 0.6  # of the size, for their treebanks and Bibles
_FEWEST_PAIRS, _MOST_CORPORA = 200, 4  # of a text; of a source
# Once a source has so many pairs, it takes no more of a genre.
_ENOUGH = dict.fromkeys(Genre, 50_000) | {Genre.MINED: 10_000}


@dataclass(frozen=True)
class Wishes:
    """What is left empty is chosen."""

    targets: Sequence[str]  # none: all of eBible's languages that have no treebank
    most_bytes: float  # for each target
    sources: Sequence[str] = ()
    corpora: Sequence[str] = ()
    bible: str | None = None
    treebanks: Mapping[str, str] = field(default_factory=dict)


class Choice(NamedTuple):
    sources: list[str]  # a relative may have no text
    bibles: dict[str, Bible]  # the target's first; or none
    releases: list[Release]


class Chooser:
    def __init__(self, wishes: Wishes, catalogues: Path) -> None:
        self._wishes, self._catalogues = wishes, catalogues
        self.opus = Opus(catalogues)

    def targets(self) -> Sequence[str]:
        return self._wishes.targets or [
            code
            for code, own in sorted(self._bibles.items())
            if code not in USUAL_TREEBANKS and any(map(_is_usable, own))
        ]

    def choose(self, target: str) -> Choice:
        wishes, bible = self._wishes, self._bible_of(target)
        if wishes.corpora:
            sources = list(wishes.sources or ["en"])
            named = [
                release_named(corpus, self.opus.releases(source, target), f"{source} and {target}")
                for corpus in wishes.corpora
                for source in sources
            ]
            return Choice(sources, self._with_theirs(target, bible, sources), named)

        relatives = [] if wishes.sources else self._relatives(target, bible)
        offers = self._offers(target, bible, relatives)
        room = wishes.most_bytes - (bible.size if bible else 0)
        sources, spare = [], room * (1 - _SHARE_FOR_SOURCES)
        # Whatever the size, there is one source with text. The relatives come next.
        for source in dict.fromkeys([*list(offers)[:1], *relatives, *offers]):
            theirs = self._going_with(bible, source)
            cost = TREEBANK_BYTES + (theirs.size if theirs else 0)
            if wishes.sources or not sources or room - cost >= spare:
                sources.append(source)
                room -= cost
        bibles = self._with_theirs(target, bible, sources)
        offered = [source for source in sources if offers.get(source)]
        releases = [
            release
            for source in offered
            for release in _best_within(
                room / len(offered), offers[source], _shared(bible, bibles.get(source))
            )
        ]
        served = {*bibles, *(release.source for release in releases)}
        for source in wishes.sources if served else wishes.sources[:1] or ["any source"]:
            if source not in served:
                raise self.opus.failure or _nothing(target, source, offers)
        return Choice([code for code in sources if code in (*served, *relatives)], bibles, releases)

    @cached_property
    def _bibles(self) -> dict[str, list[Bible]]:
        wishes = self._wishes
        try:
            is_wanted = wishes.bible or not wishes.corpora
            return by_language(all_bibles(self._catalogues)) if is_wanted else {}
        except InputError as error:
            if wishes.bible or not wishes.targets:
                raise
            say(f"warning: going on without eBible; {error.file}: {error.cause}")
            return {}

    @cached_property
    def _families(self) -> Families | None:
        try:
            return Families(self._catalogues)
        except InputError as error:
            say(f"warning: no relatives are looked for; {error.file}: {error.cause}")
            return None

    def _bible_of(self, target: str) -> Bible | None:
        own, named = self._bibles.get(individual_code(target), []), self._wishes.bible
        usable = list(filter(_is_usable, own))
        names = ", ".join(each.id for each in usable)
        bible = next((each for each in usable if named in (None, each.id)), None)
        if named and not bible:
            cure = f"Choose from {names}." if names else "Leave --bible out."
            raise InputError(f"eBible offers no {named} in {target}", cure)
        if len(usable) > 1 and not named and self._wishes.targets:
            say(f"eBible has {names}; the first is taken, and --bible picks another")
        elif own and not usable:
            say(f"eBible's {own[0].id} is too short, or may not be downloaded; ask its publisher")
        if bible and bible.is_amplified:
            say(f"warning: {bible.id} is amplified: many of its words translate nothing")
        return bible

    def _going_with(self, bible: Bible | None, source: str) -> Bible | None:
        for other in self._bibles.get(individual_code(source), []):
            if other.is_open and not other.is_amplified and _shared(bible, other) >= _FEWEST_PAIRS:
                return other
        return None

    def _with_theirs(
        self, target: str, bible: Bible | None, sources: Sequence[str]
    ) -> dict[str, Bible]:
        theirs = {code: other for code in sources if (other := self._going_with(bible, code))}
        return {target: bible, **theirs} if bible and theirs else {}

    def _relatives(self, target: str, bible: Bible | None) -> list[str]:
        """Ever wider branches of the family, until one is too large to be of close kin."""
        found: list[str] = []
        for group in self._families.relatives(target, USUAL_TREEBANKS) if self._families else ():
            if found and len(found) + len(group) > _MOST_RELATIVES:
                break
            found += sorted(group, key=lambda code: not self._going_with(bible, code))
        return found[:_MOST_RELATIVES]

    def _offers(
        self, target: str, bible: Bible | None, relatives: Sequence[str]
    ) -> dict[str, list[Release]]:
        """For each source that has any text with the target, what OPUS has of it."""
        asks_opus = bool(self._wishes.targets)  # a thousand targets would ask it too often

        def of(codes: Iterable[str], most: int | None = None) -> dict[str, list[Release]]:
            found: dict[str, list[Release]] = {}
            for code in codes:
                if len(found) != most and not same_language(code, target):
                    offered = self.opus.releases_if_any(code, target) if asks_opus else []
                    own = list(filter(_is_running_text, offered))
                    found |= {code: own} if own or self._going_with(bible, code) else {}
            return found

        if self._wishes.sources:
            return of(self._wishes.sources)
        offers = of(_GENERAL, _MOST_GENERAL) | of(relatives)
        if len(offers) < _FEWEST_GENERAL:
            more = of(code for code in USUAL_TREEBANKS if code not in offers)
            by_size = sorted(more, key=lambda code: -sum(each.pairs or 0 for each in more[code]))
            offers |= {code: more[code] for code in by_size[: _MOST_GENERAL - len(offers)]}
        return offers


def _shared(one: Bible | None, other: Bible | None) -> int:
    """Verses, at the most."""
    if not (one and other):
        return 0
    return min(one.new_verses, other.new_verses) + min(one.old_verses, other.old_verses)


def _is_usable(bible: Bible) -> bool:
    return bible.is_open and bible.verses >= _FEWEST_PAIRS


def _is_running_text(release: Release) -> bool:
    return release.genre != Genre.LISTS and (release.pairs or _FEWEST_PAIRS) >= _FEWEST_PAIRS


def _best_within(size: float, offered: Sequence[Release], verses: int) -> list[Release]:
    taken, pairs = list[Release](), verses
    for release in offered:
        is_wanted = pairs < _ENOUGH[release.genre] and len(taken) < _MOST_CORPORA
        is_twice = verses and release.corpus == "bible-uedin"
        if is_wanted and not is_twice and (release.size or 0) <= size:
            taken.append(release)
            pairs += release.pairs or 0
            size -= release.size or 0
    return taken


def _nothing(target: str, source: str, offers: Mapping[str, Sequence[Release]]) -> InputError:
    passed_over = [
        each for code, own in offers.items() for each in own if source in (code, "any source")
    ]
    if passed_over:
        least = min(passed_over, key=lambda release: release.size or 0)
        cause = f"all the text for {target} and {source} is over the size limit"
        size = (least.size or 0) / 1e6
        return InputError(cause, f"Raise --max-size: {least.corpus} alone is {size:,.0f} MB.")
    cure = "Check the code against ISO 639-3; or name your own files in a config."
    return InputError(f"OPUS and eBible have no running text for {target} and {source}", cure)
