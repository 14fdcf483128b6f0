"""What kind of text each of OPUS's corpora is. Its catalogue does not say."""

import re
from enum import IntEnum


class Genre(IntEnum):
    """From the best to learn syntax from to the worst."""

    PROSE = 0  # news, talks and the like, translated by people
    OTHER = 1
    SCRIPTURE = 2
    SUBTITLES = 3
    MINED = 4  # from the web, by a program that guessed what translates what
    LISTS = 5  # of names, titles or a program's messages


_NAMES = {
    Genre.PROSE: "ALT|Bianet|Books|Europarl|GlobalVoices|infopankki|NeuLab-TedTalks"
    "|News-Commentary|Nunavut_Hansard|pmindia|SETIMES|TED20\\d\\d|tico-19|wikimedia|WMT-News",
    Genre.SCRIPTURE: "bible-uedin|Tanzil",
    Genre.SUBTITLES: "JESC|MontenegrinSubs|OpenSubtitles|QED|TEP",
    Genre.MINED: ".*(CCAligned|HPLT|MaCoCu|Matrix|ParaCrawl).*|GoURMET|NLLB|Samanantar|Wikipedia",
    Genre.LISTS: ".*WikiTitles|GNOME|KDE.*|MDN_Web_Docs|Mozilla.*|OpenOffice|PHP|sardware"
    "|tldr-pages|translatewiki|Ubuntu|XLEnt",
}
# Mined fragments make a parser worse: see benchmarks/accuracy/mined_text.py.
_FEWEST_WORDS = {Genre.OTHER: 5, Genre.MINED: 8}  # a line, on the wordier side


def genre_of(corpus: str, words_a_line: float | None) -> Genre:
    named = (g for g, names in _NAMES.items() if re.fullmatch(names, corpus, re.IGNORECASE))
    genre = next(named, Genre.OTHER)
    is_fragments = words_a_line and words_a_line < _FEWEST_WORDS.get(genre, 0)
    return Genre.LISTS if is_fragments else genre
