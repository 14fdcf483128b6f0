"""All that a run needs for some target languages."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from xproj.base.errors import InputError
from xproj.base.languages import individual_code
from xproj.base.progress import say
from xproj.fetch.choice import Choice, Chooser, Wishes
from xproj.fetch.config_file import Download, Material, Pair, Parts, write_config
from xproj.fetch.download import BrokenOff, download
from xproj.fetch.ebible import Bible, licence_of, numbering_warning
from xproj.fetch.opus import Release
from xproj.fetch.samples import in_one_script, require_script_of, sample_of
from xproj.fetch.ud import USUAL_TREEBANKS, fetch_treebank
from xproj.tokeniser.scripts import require_spaces

_MOST_IN_A_NAME = 4  # targets


class Experiment:
    """Making one asks the sites what they have, and chooses. `fetch` then downloads."""

    def __init__(self, wishes: Wishes, ud_release: str, folder: Path) -> None:
        self._wishes, self._release, self._folder = wishes, ud_release, folder
        self._names = USUAL_TREEBANKS | {individual_code(c): n for c, n in wishes.treebanks.items()}
        for source in wishes.sources:
            if individual_code(source) not in self._names:
                cure = f"Name one, as in --treebank {source}=Language-Name."
                raise InputError(f"xproj knows no UD treebank for the source {source}", cure)
        self._chooser, self._material = Chooser(wishes, folder / "catalogues"), Material()
        self._choices: dict[str, Choice] = {}
        for target in self._chooser.targets():
            with _unless_it_fails(len(wishes.targets) == 1):
                self._choices[target] = self._chooser.choose(target)
        self._sources = list({code: None for c in self._choices.values() for code in c.sources})

    def plan(self) -> list[Download]:
        """A treebank's licence, and a Bible's terms, are known only once it is here."""
        codes, choices = map(individual_code, (*self._sources, *self._choices)), self._choices
        names = {self._names[code]: None for code in codes if code in self._names}
        bibles = {each: None for choice in choices.values() for each in choice.bibles.values()}
        releases = (each for choice in choices.values() for each in choice.releases)
        return [
            *(Download(f"UD {name}", None, "see universaldependencies.org") for name in names),
            *(Download(_title(each), each.size, licence_of(each)) for each in bibles),
            *(Download(_title(r), r.size, self._chooser.opus.licence(r)) for r in releases),
        ]

    def fetch(self) -> tuple[Path, list[Download]]:
        """Download what is not yet in the folder, and give the config's path."""
        wishes, targets = self._wishes, []
        # The treebanks are small, so a wrong name shows before the long downloads.
        for source in self._sources:
            with _unless_it_fails(bool(wishes.sources or wishes.corpora) or self._is_named(source)):
                self._get_trees(source)
        for target, choice in self._choices.items():
            with _unless_it_fails(len(wishes.targets) == 1):
                self._get_texts(target, choice)
                targets.append(target)
        if not targets:
            raise InputError("no text could be had for any of the targets", "See above.")
        for target in (code for code in targets if individual_code(code) in self._names):
            with _unless_it_fails(self._is_named(target)):
                self._material.gold[individual_code(target)] = self._get_treebank(target)
        return self._write_configs(targets), list(self._material.downloads.values())

    def _write_configs(self, targets: list[str]) -> Path:
        wishes, material = self._wishes, self._material
        targets = targets if wishes.targets else []
        name = "-".join(targets[:_MOST_IN_A_NAME]) + "-and-more" * (len(targets) > _MOST_IN_A_NAME)
        name = name or "all"
        if wishes.sources or wishes.corpora:
            name += f"-from-{'-'.join(self._sources)}"
            return write_config(material, targets, self._sources, self._folder, name)
        has_english = "en" in (*material.bibles, *(pair.source for pair in material.pairs))
        if len(targets) == 1 and has_english and "en" in material.trees:  # for a quick first run
            write_config(material, targets, ["en"], self._folder, f"{name}-from-en")
        return write_config(material, targets, [], self._folder, name)

    def _is_named(self, language: str) -> bool:
        return individual_code(language) in map(individual_code, self._wishes.treebanks)

    @property
    def _room(self) -> float:
        spent = sum(each.size or 0 for each in self._material.downloads.values())
        return self._wishes.most_bytes * len(self._choices) - spent

    def _get_treebank(self, language: str) -> Parts:
        name = self._names[individual_code(language)]
        fetched = fetch_treebank(name, self._release, self._folder / "ud", self._room)
        self._material.downloads[name] = Download(f"UD {name}", fetched.size, fetched.licence)
        for files in fetched.parts.values():
            self._material.licences |= dict.fromkeys(files, fetched.licence)
        return fetched.parts

    def _get_trees(self, source: str) -> None:
        """Many relatives have only a test set, or a token training set beside it."""
        parts = self._get_treebank(source)
        sizes = {part: sum(file.stat().st_size for file in files) for part, files in parts.items()}
        if not any(sizes.values()):
            cure = f"Choose another with --treebank {source}=Language-Name."
            raise InputError(f"{self._names[individual_code(source)]} has no trees", cure)
        wanted = ["train"] if sizes["train"] >= sizes["test"] else parts
        self._material.trees[individual_code(source)] = [f for p in wanted for f in parts[p]]

    def _get_texts(self, target: str, choice: Choice) -> None:
        wishes, material, own = self._wishes, self._material, individual_code(target)
        sources = [code for code in choice.sources if individual_code(code) in material.trees]
        # For each of the target's files: a sample of it, its pairs, and the sources it goes with.
        samples, weights, partners = dict[Path, str](), list[int](), dict[Path, list[str]]()
        if bible := choice.bibles.get(target):
            with _unless_it_fails(bool(wishes.bible)):
                path = self._get_bible(bible)
                samples[path] = sample_of(path, target)
                partners[path] = [c for c in sources if self._has_bible(c, choice.bibles.get(c))]
                weights.append(bible.verses * len(partners[path]))
        scripture = list(samples)
        for release in (each for each in choice.releases if each.source in sources):
            with _unless_it_fails(bool(wishes.corpora)):
                path = self._get_release(release)
                samples[path], partners[path] = sample_of(path, target), [release.source]
                weights.append(release.pairs or 1)
        kept = list(samples) if wishes.corpora else in_one_script(samples, weights)
        served = {source for path in kept for source in partners[path]}
        if not served or not served.issuperset(wishes.sources):
            missing = ", ".join(code for code in choice.sources if code not in served)
            raise InputError(f"no text could be had for {target} and {missing}", "See above.")
        for path in kept:
            if path in scripture:
                material.bibles[own] = path
            else:
                material.pairs.append(Pair(partners[path][0], target, path))
        try:
            require_spaces(samples[kept[0]], kept[0], cure="Segment it, and set `tokenized`.")
        except InputError as error:
            say(f"warning: {error}")

    def _has_bible(self, source: str, bible: Bible | None) -> bool:
        """Fetch it, unless an earlier target has."""
        code, material = individual_code(source), self._material
        if bible and code not in material.bibles and _title(bible) not in material.downloads:
            with _unless_it_fails(False):
                path = self._get_bible(bible)
                require_script_of(material.trees[code][0], sample_of(path, source), path)
                material.bibles[code] = path
        return bool(bible) and code in material.bibles

    def _get_bible(self, bible: Bible) -> Path:
        download(bible.url, path := self._folder / "ebible" / bible.file_name, self._room)
        self._note(bible, path, licence_of(bible, path))
        if warning := numbering_warning(bible):
            say(f"warning: {warning}")
        return path

    def _get_release(self, release: Release) -> Path:
        download(release.url, path := self._folder / "opus" / release.file_name, self._room)
        self._note(release, path, self._chooser.opus.licence(release))
        sample_of(path, release.source)
        return path

    def _note(self, text: Bible | Release, path: Path, terms: str) -> None:
        self._material.downloads[_title(text)] = Download(_title(text), path.stat().st_size, terms)
        self._material.licences[path] = terms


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
