"""Which sources and which texts to fetch for a language, within a size."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from xproj.base.errors import InputError
from xproj.base.languages import language_code
from xproj.base.progress import say
from xproj.fetch.ebible import Bible, all_bibles, bibles_in
from xproj.fetch.genres import Genre
from xproj.fetch.opus import Opus, Release, release_named
from xproj.fetch.ud import TREEBANK_BYTES, USUAL_TREEBANKS

# The sources that the default recipe is measured with. Word orders alternate, for a short list.
_USUAL_SOURCES = ("en", "hi", "es", "fi", "fr", "ko", "ru", "de", "sv")
_FEW_SOURCES, _SHARE_FOR_SOURCES = 3, 0.6  # of the size, for their treebanks and Bibles
_FEWEST_PAIRS, _MOST_CORPORA = 200, 4  # of a text; of a source
# Once a source has so many pairs, it takes no more of a genre.
_ENOUGH = dict.fromkeys(Genre, 50_000) | {Genre.MINED: 10_000}


@dataclass(frozen=True)
class Wishes:
    """What is left empty is chosen."""

    target: str
    most_bytes: float
    sources: Sequence[str] = ()
    corpora: Sequence[str] = ()
    bible: str | None = None
    treebanks: Mapping[str, str] = field(default_factory=dict)


class Choice(NamedTuple):
    sources: list[str]
    bibles: dict[str, Bible]  # the target's first; or none
    releases: list[Release]


def choose(wishes: Wishes, opus: Opus, catalogues: Path) -> Choice:
    bibles = _Bibles(wishes, catalogues)
    if wishes.corpora:
        sources = list(wishes.sources or ["en"])
        releases = [
            release_named(corpus, opus.releases(source), f"{source} and {wishes.target}")
            for corpus in wishes.corpora
            for source in sources
        ]
        return Choice(sources, bibles.of(sources), releases)

    offers = _offers(wishes, opus, bibles)
    room, sources = wishes.most_bytes - (bibles.target.size if bibles.target else 0), list[str]()
    spare = room * (1 - _SHARE_FOR_SOURCES)
    for source in offers:
        cost = TREEBANK_BYTES + sum(each.size for each in list(bibles.of([source]).values())[1:])
        has_room = room - cost >= spare and len(sources) < len(_USUAL_SOURCES)
        if wishes.sources or not sources or has_room:
            sources.append(source)
            room -= cost
    with_bible = bibles.of(sources)
    releases = [
        release
        for source in sources
        for release in _best_within(room / len(sources), offers[source], source in with_bible)
    ]
    served = {*with_bible, *(release.source for release in releases)}
    for source in wishes.sources if served else wishes.sources[:1] or ["any source"]:
        if source not in served:
            raise _nothing(wishes.target, source, offers)
    return Choice([source for source in sources if source in served], with_bible, releases)


class _Bibles:
    def __init__(self, wishes: Wishes, catalogues: Path) -> None:
        self._language, self._all = wishes.target, list[Bible]()
        try:
            self._all = all_bibles(catalogues) if wishes.bible or not wishes.corpora else []
        except InputError as error:
            if wishes.bible:
                raise
            say(f"warning: going on without eBible; {error.file}: {error.cause}")
        own = bibles_in(wishes.target, self._all)
        usable = [each for each in own if each.is_open and each.verses >= _FEWEST_PAIRS]
        names = ", ".join(each.id for each in usable)
        self.target = next((each for each in usable if wishes.bible in (None, each.id)), None)
        if wishes.bible and not self.target:
            cure = f"Choose from {names}." if names else "Leave --bible out."
            raise InputError(f"eBible offers no {wishes.bible} in {wishes.target}", cure)
        if len(usable) > 1 and not wishes.bible:
            say(f"eBible has {names}; the first is taken, and --bible picks another")
        elif own and not usable:
            say(f"eBible's {own[0].id} is too short, or may not be downloaded; ask its publisher")

    def of(self, sources: Sequence[str]) -> dict[str, Bible]:
        found = {code: bibles_in(code, self._all) for code in sources if self.target}
        theirs = {
            code: each[0] for code, each in found.items() if each and self._goes_with(each[0])
        }
        return {self._language: self.target, **theirs} if self.target and theirs else {}

    def _goes_with(self, bible: Bible) -> bool:
        assert self.target
        shared = min(bible.new_verses, self.target.new_verses)
        shared += min(bible.old_verses, self.target.old_verses)
        return bible.is_open and shared >= _FEWEST_PAIRS


def _offers(wishes: Wishes, opus: Opus, bibles: _Bibles) -> dict[str, list[Release]]:
    """For each source that has any text with the target, what OPUS has of it."""

    def of(codes: Sequence[str]) -> dict[str, list[Release]]:
        others = [code for code in codes if language_code(code) != language_code(wishes.target)]
        found = {code: list(filter(_is_running_text, opus.releases(code))) for code in others}
        return {code: own for code, own in found.items() if own or bibles.of([code])}

    try:
        offers = of(wishes.sources or _USUAL_SOURCES)
        if not wishes.sources and len(offers) < _FEW_SOURCES:
            more = of([code for code in USUAL_TREEBANKS if code not in (*_USUAL_SOURCES, "no")])
            by_size = sorted(more, key=lambda code: -sum(each.pairs or 0 for each in more[code]))
            offers |= {code: more[code] for code in by_size}
    except InputError as error:
        if not bibles.target:
            raise
        say(f"warning: going on without OPUS; {error.file}: {error.cause}")
        offers = {code: [] for code in list(bibles.of(wishes.sources or _USUAL_SOURCES))[1:]}
    return offers


def _is_running_text(release: Release) -> bool:
    return release.genre != Genre.LISTS and (release.pairs or _FEWEST_PAIRS) >= _FEWEST_PAIRS


def _best_within(size: float, offered: Sequence[Release], has_bible: bool) -> list[Release]:
    taken, pairs = list[Release](), 0
    for release in offered:
        is_wanted = pairs < _ENOUGH[release.genre] and len(taken) < _MOST_CORPORA
        is_twice = has_bible and release.corpus == "bible-uedin"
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
