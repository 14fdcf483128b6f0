"""A look into each downloaded text, so that only those that a run can use go into its config."""

import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice
from pathlib import Path

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.formats.scripture.bundles import is_bundle, read_bundle
from xproj.formats.text.decoding import read_lines
from xproj.formats.text.opened import Opened

_LINES = 200


def sample_of(archive: Path, language: str) -> str:
    """It is an error if the archive has no text in the language."""
    if is_bundle(opened := Opened(archive)):
        sample = " ".join(unit.text for unit in islice(read_bundle(opened), _LINES))
    else:
        sample = " ".join(islice(read_lines(archive, language=language), _LINES))
    if not sample.strip():
        raise InputError("there is no text in it", "Choose another.", archive)
    return sample


def require_script_of(treebank: Path, sample: str, archive: Path) -> None:
    """eBible has Urdu in Devanagari, which a parser of Urdu cannot read."""
    rows = (line.split("\t") for line in islice(read_lines(treebank), 10 * _LINES))
    theirs = _script("".join(row[1] for row in rows if len(row) > 2))
    if (own := _script(sample)) != theirs:
        cause = f"its script is {own}, and its treebank's is {theirs}"
        raise InputError(cause, "Add another edition to the config.", archive)


def in_one_script(samples: Mapping[Path, str], weights: Sequence[int]) -> list[Path]:
    """The texts in the script that weighs most. Spellings in two scripts share no words."""
    scripts, totals = {path: _script(text) for path, text in samples.items()}, Counter[str]()
    for script, weight in zip(scripts.values(), weights, strict=True):
        totals[script] += weight
    main = max(totals, key=totals.__getitem__, default="")
    for path in (path for path in scripts if scripts[path] != main):
        say(f"warning: {path.name} is left out: its script is {scripts[path]}, and not {main}")
    return [path for path in scripts if scripts[path] == main]


def _script(text: str) -> str:
    letters = Counter[str]()
    for letter, count in Counter(filter(str.isalpha, text)).items():
        letters[unicodedata.name(letter, "UNKNOWN").partition(" ")[0].title()] += count
    return max(letters, key=letters.__getitem__, default="none")
