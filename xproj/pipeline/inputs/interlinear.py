"""The glosses and categories of the target's words, from interlinear texts under [[bitext]]."""

from collections.abc import Iterable, Iterator

import pyarrow as pa
import regex

from xproj.config.root import Config
from xproj.formats.bitext.rows import Reading
from xproj.formats.bitext.side import is_interlinear, open_side, phrases_of
from xproj.formats.interlinear.phrases import Word
from xproj.formats.lexicons.categories import Categories
from xproj.tagger.listed import TagList, headwords

# Toolbox leaves punctuation on a word. An apostrophe may be a letter.
_PUNCTUATION = regex.compile(r"^[^\P{P}'’-]+|[^\P{P}'’-]+$")
_MOST_FILES_OF_PROSE = 3


def analysed_words(config: Config) -> dict[str, list[Word]]:
    """By file. Their forms are as a word list has them."""
    found = {}
    for bitext in (each for each in config.bitext if each.glosses):
        reading, others = Reading(bitext.encoding, bitext.format, bitext.columns), 0
        for path in bitext.files.get(config.target, ()):
            if is_interlinear(path, config.target, reading):
                file = open_side(path, config.target, reading)
                phrases = phrases_of(file, config.target, reading)
                found[path] = list(_folded(word for each in phrases for word in each.words))
            elif (others := others + 1) >= _MOST_FILES_OF_PROSE:
                break
    return found


def listed_categories(config: Config) -> TagList:
    """Each word with every tag that the texts give it, unless one of its categories is unknown."""
    categories, files = Categories(config.wordlist.categories), analysed_words(config)
    pairs, doubtful = dict[tuple[str, str], None](), set[str]()
    for word in (word for words in files.values() for word in words if word.category):
        tags = categories.tags(word.category)
        pairs |= dict.fromkeys((word.form, tag) for tag in tags)
        doubtful |= set() if tags else {word.form}
    for path in list(files)[:1]:
        categories.warn_of_unknown(path + " and others" * (len(files) > 1))
    return TagList.of((form, tag) for form, tag in pairs if form not in doubtful)


def _folded(words: Iterable[Word]) -> Iterator[Word]:
    given = [word for word in words if word.glosses or word.category]
    forms = pa.array([_PUNCTUATION.sub("", word.form) for word in given], pa.string())
    for word, form in zip(given, headwords(forms).to_pylist(), strict=True):
        if form:
            yield word._replace(form=form)
