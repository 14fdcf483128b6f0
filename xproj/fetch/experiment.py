"""All that a run needs for one target language."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from xproj.base.errors import InputError
from xproj.base.languages import closest_name, language_code
from xproj.base.progress import say
from xproj.fetch.choice import Choice, Wishes, choose
from xproj.fetch.config_file import Download, Material, write_config
from xproj.fetch.download import BrokenOff, download
from xproj.fetch.ebible import Bible, licence_of
from xproj.fetch.opus import Opus, Release
from xproj.fetch.samples import in_one_script, sample_of
from xproj.fetch.ud import USUAL_TREEBANKS, fetch_treebank
from xproj.tokeniser.scripts import require_spaces


class Experiment:
    """Making one asks the sites what they have, and chooses. `fetch` then downloads."""

    def __init__(self, wishes: Wishes, ud_release: str, folder: Path) -> None:
        self._wishes, self._release, self._folder = wishes, ud_release, folder
        for source in wishes.sources:
            if self._treebank_of(source) is None:
                cure = f"Name one, as in --treebank {source}=Language-Name."
                raise InputError(f"xproj knows no UD treebank for the source {source}", cure)
        self._opus = Opus(wishes.target, folder / "catalogues")
        self._choice: Choice = choose(wishes, self._opus, folder / "catalogues")
        self._material = Material(wishes.target, {}, [], [])
        self._samples: dict[Path, str] = {}
        self._pairs: list[int] = []

    def plan(self) -> list[Download]:
        """A treebank's licence, and a Bible's terms, are known only once it is here."""
        sources, bibles, releases = self._choice
        names = filter(None, map(self._treebank_of, (*sources, self._wishes.target)))
        return [
            *(Download(f"UD {name}", None, "see universaldependencies.org") for name in names),
            *(Download(_title(each), each.size, licence_of(each)) for each in bibles.values()),
            *(Download(_title(each), each.size, self._opus.licence(each)) for each in releases),
        ]

    def fetch(self) -> tuple[Path, list[Download]]:
        """Download what is not yet in the folder, and give the config's path."""
        wishes, material = self._wishes, self._material
        # The treebanks are small, so a wrong name shows before the long downloads.
        for source in self._choice.sources:
            with _unless_it_fails(bool(wishes.sources or wishes.corpora or wishes.treebanks)):
                self._get_treebank(source)
        self._get_bibles()
        for release in self._choice.releases:
            if release.source in material.treebanks:
                with _unless_it_fails(bool(wishes.corpora)):
                    self._get_release(release)
        if self._treebank_of(wishes.target):
            with _unless_it_fails(wishes.target in wishes.treebanks):
                self._get_treebank(wishes.target)
        if not wishes.corpora:
            kept = in_one_script(self._samples, self._pairs)
            material.texts[:] = [text for text in material.texts if text[wishes.target] in kept]
        return self._write_configs(), material.downloads

    def _write_configs(self) -> Path:
        (target, _, texts, _), wishes = self._material, self._wishes
        sources = [code for code in self._choice.sources if any(code in text for text in texts)]
        if not sources or len(sources) < len(wishes.sources):
            missing = ", ".join(code for code in self._choice.sources if code not in sources)
            raise InputError(f"no text could be had for {target} and {missing}", "See above.")
        try:
            require_spaces(self._samples[texts[0][target]], cure="Segment it, and set `tokenized`.")
        except InputError as error:
            say(f"warning: {error}")
        is_chosen = not (wishes.sources or wishes.corpora)
        if is_chosen and "en" in sources:  # for a quick first run
            write_config(self._material, ["en"], self._folder, f"{target}-from-en")
        name = target if is_chosen else f"{target}-from-{'-'.join(sources)}"
        return write_config(self._material, sources, self._folder, name)

    def _treebank_of(self, language: str) -> str | None:
        if given := closest_name(language, self._wishes.treebanks):
            return self._wishes.treebanks[given]
        return USUAL_TREEBANKS.get(language_code(language))

    @property
    def _room(self) -> float:
        return self._wishes.most_bytes - sum(each.size or 0 for each in self._material.downloads)

    def _get_treebank(self, language: str) -> None:
        name = self._treebank_of(language) or ""
        fetched = fetch_treebank(name, self._release, self._folder / "ud", self._room)
        if language != self._wishes.target and not fetched.parts["train"]:
            cure = f"Choose another with --treebank {language}=Language-Name."
            raise InputError(f"{name} has no training set", cure)
        self._material.treebanks[language] = fetched.parts
        self._material.downloads.append(Download(f"UD {name}", fetched.size, fetched.licence))

    def _get_bibles(self) -> None:
        target, text = self._wishes.target, dict[str, Path]()
        for language, bible in self._choice.bibles.items():
            if language == target or (text and language in self._material.treebanks):
                with _unless_it_fails(language == target and bool(self._wishes.bible)):
                    path = self._folder / "ebible" / bible.file_name
                    download(bible.url, path, self._room)
                    self._add(bible, path, licence_of(bible, path), language)
                    text[language] = path
        if len(text) > 1:
            self._material.texts.append(text)

    def _get_release(self, release: Release) -> None:
        path = self._folder / "opus" / release.file_name
        download(release.url, path, self._room)
        sample_of(path, release.source)
        self._add(release, path, self._opus.licence(release), self._wishes.target)
        self._material.texts.append({release.source: path, self._wishes.target: path})

    def _add(self, text: Bible | Release, path: Path, licence: str, language: str) -> None:
        self._material.downloads.append(Download(_title(text), path.stat().st_size, licence))
        if not (sample := sample_of(path, language)).strip():
            raise InputError("there is no text in it", "Choose another.", path)
        if language == self._wishes.target:
            self._samples[path] = sample
            sources = len(self._choice.bibles) - 1
            self._pairs.append(
                text.verses * sources if isinstance(text, Bible) else text.pairs or 1
            )


@contextmanager
def _unless_it_fails(was_asked_for: bool) -> Iterator[None]:
    """A download that broke off is always an error, since the same command resumes it."""
    try:
        yield
    except InputError as error:
        if was_asked_for or isinstance(error, BrokenOff):
            raise
        say(f"warning: left out: {error}")


def _title(text: Bible | Release) -> str:
    if isinstance(text, Bible):
        return f"eBible {text.id}, {text.title}, {text.verses:,} verses"
    pairs = f", {text.pairs:,} pairs" if text.pairs else ""
    return f"OPUS {text.corpus} {'-'.join(text.codes)}{pairs}"
