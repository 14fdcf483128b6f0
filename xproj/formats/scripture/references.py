"""Books and verses, however a format names them."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

# USFM's codes for the 66 books, in the order by which other formats number them.
_BOOKS = dict(
    pair.split("=")
    for pair in """
    GEN=genesis EXO=exodus LEV=leviticus NUM=numbers DEU=deuteronomy JOS=joshua JDG=judges RUT=ruth
    1SA=1samuel 2SA=2samuel 1KI=1kings 2KI=2kings 1CH=1chronicles 2CH=2chronicles EZR=ezra
    NEH=nehemiah EST=esther JOB=job PSA=psalms PRO=proverbs ECC=ecclesiastes SNG=songofsolomon
    ISA=isaiah JER=jeremiah LAM=lamentations EZK=ezekiel DAN=daniel HOS=hosea JOL=joel AMO=amos
    OBA=obadiah JON=jonah MIC=micah NAM=nahum HAB=habakkuk ZEP=zephaniah HAG=haggai ZEC=zechariah
    MAL=malachi MAT=matthew MRK=mark LUK=luke JHN=john ACT=acts ROM=romans 1CO=1corinthians
    2CO=2corinthians GAL=galatians EPH=ephesians PHP=philippians COL=colossians 1TH=1thessalonians
    2TH=2thessalonians 1TI=1timothy 2TI=2timothy TIT=titus PHM=philemon HEB=hebrews JAS=james
    1PE=1peter 2PE=2peter 1JN=1john 2JN=2john 3JN=3john JUD=jude REV=revelation
    """.split()
)
BOOKS = tuple(_BOOKS)
_OTHER_NAMES = {"1kgs": "1KI", "2kgs": "2KI", "phlm": "PHM", "songofsongs": "SNG", "mt": "MAT"}
_OTHER_NAMES |= {"mk": "MRK", "lk": "LUK", "jn": "JHN", "revelationofjohn": "REV"}
_OTHER_NAMES |= {"mr": "MRK", "jdgs": "JDG", "psm": "PSA", "prv": "PRO", "canticles": "SNG"}
_OTHER_NAMES |= {
    "actsoftheapostles": "ACT",
    "revelations": "REV",
    "apocalypse": "REV",
    "sol": "SNG",
}
_ORDINALS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "first": 1, "second": 2, "third": 3}
_ORDINALS |= {"1st": 1, "2nd": 2, "3rd": 3}
ORDINAL = "|".join(sorted(_ORDINALS, key=len, reverse=True))
_DEUTEROCANON = {"tobit": "TOB", "judith": "JDT", "wisdom": "WIS", "sirach": "SIR", "baruch": "BAR"}
_DEUTEROCANON |= {"1maccabees": "1MA", "2maccabees": "2MA"}
_NUMBERS = re.compile(r"(\d{1,3})[a-z]?(?:\W*[‐-–-]\W*(\d{1,3}))?")
_DOTTED = re.compile(r"(?:\w+:|b\.)?(\w+)\.(\d{1,3})\.(\d{1,3})")


class Verse(NamedTuple):
    book: str
    chapter: int
    number: int


@lru_cache(maxsize=1000)
def book_code(name: str) -> str:
    """From USFM's or OSIS's code, the English name or its start, or its number among the 66. Any
    other stands for itself."""
    name = unicodedata.normalize("NFKC", name)
    if number := re.fullmatch(r"(\d{1,3})(\.0|[ON])?", name.strip()):  # O, N: the Unbound Bible's
        return BOOKS[int(number[1]) - 1] if 0 < int(number[1]) <= len(BOOKS) else number[1]
    plain = re.sub(rf"^({ORDINAL})[\s._]", lambda x: str(_ORDINALS[x[1]]), name.strip().lower())
    plain = re.sub(r"[\s._]", "", plain)
    if plain.upper() in _BOOKS or plain in _OTHER_NAMES:
        return _OTHER_NAMES.get(plain, plain.upper())
    names = {full: code for code, full in _BOOKS.items()} | _DEUTEROCANON
    found = (code for full, code in names.items() if len(plain) > 1 and full.startswith(plain))
    return next(found, plain.upper())


def verses(book: str, chapter: int, numbers: str) -> tuple[Verse, ...]:
    """From a verse number as printed: 3, 3a, 3-5 or 3,5."""
    ranges = ((int(first), int(last or first)) for first, last in _NUMBERS.findall(numbers[:100]))
    found = (n for first, last in ranges for n in range(first, max(first, last) + 1))
    return tuple(Verse(book, chapter, number) for number in dict.fromkeys(found))


def dotted_verses(ids: str) -> tuple[Verse, ...]:
    """From OSIS's `Matt.1.1 Matt.1.2` or `Matt.1.1-Matt.1.3`, or CES's `b.MAT.1.1`."""
    found: list[Verse] = []
    for each in ids.split()[:200]:
        ends = [Verse(book_code(b), int(c), int(v)) for b, c, v in _DOTTED.findall(each)]
        if len(ends) == 2 and ends[0][:2] == ends[1][:2]:
            found += verses(*ends[0][:2], f"{ends[0].number}-{ends[1].number}")
        elif len(ends) == 1 and (short := re.search(r"-(\d+)$", each)):
            found += verses(*ends[0][:2], f"{ends[0].number}-{short[1]}")
        else:
            found += ends
    return tuple(found)
