"""Toolbox's and Shoebox's interlinear texts, whose lines are aligned by spaces and wrapped."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence

from xproj.formats.interlinear.phrases import Morph, Phrase, Role, Tier, Word, reference_in
from xproj.formats.interlinear.tier_names import tier_name
from xproj.formats.text.budget import Budget
from xproj.formats.text.fields import Field, markers_at_start, read_fields
from xproj.formats.text.opened import Opened

_ALIGNED = ("morph", "gloss", "category")
_NOT_GIVEN = re.compile(r"\*+|\?+")  # Toolbox's mark for a word that it failed to parse
_TOKEN = re.compile(r"[^ \t]+")
_STYLE = re.compile(r"\|[a-z]{1,3}\{([^{}]{0,1000})\}")  # as in |fv{word}
_ENDS_SENTENCE = re.compile(r"[.!?…।؟]\W*$")
_LONGEST_ALIGNED = 2000  # characters
# Versions of Toolbox count a column's place in characters or in bytes, as they were typed.
_WIDTHS: tuple[Callable[[str], int], ...] = (
    len,
    lambda text: len(text.encode()),
    lambda text: len(unicodedata.normalize("NFD", text)),
    lambda text: len(unicodedata.normalize("NFD", text).encode()),
    lambda text: sum(not unicodedata.combining(each) for each in text),
)


def is_toolbox(file: Opened) -> bool:
    """USFM has an \\id too, but it has verses or chapters."""
    markers = markers_at_start(file)
    if (
        ("_sh" in markers and "v" not in markers)
        or {"tx", "ft"} <= markers
        or {"tx", "ref"} <= markers
    ):
        return True
    kinds = {tier_name(marker).kind for marker in markers}
    is_usfm = re.search(r"\\[cv]\s*\d", file.start) or markers & {"toc1", "mt1", "ide"}
    return "text" in kinds and not is_usfm and not any("{" in marker for marker in markers)


def read_toolbox(file: Opened) -> Iterator[Phrase]:
    title, number = file.name.partition(".")[0], 0
    for record in _records(file):
        fields = {field.marker: field for field in reversed(record)}
        if "id" in fields and fields["id"].text.strip():
            title, number = fields["id"].text.strip()[:100], 0
        own = next((f.text.strip() for f in record if _kind(f) == "reference"), "")
        if tiers := _tiers(record):
            number += 1
            line = next((f.line for f in record if _kind(f) == "text"), record[0].line)
            reference = reference_in(title, own[:200] or str(number))
            yield Phrase(line, reference, tiers, _words(record))


def _kind(field: Field) -> str:
    return "title" if field.marker in ("id", "_sh", "lx") else tier_name(field.marker).kind


def _records(file: Opened) -> Iterator[list[Field]]:
    """One for each sentence. Without references, a marker that comes again begins the next."""
    record: list[Field] = []
    budget, first, last_text, kinds = Budget(file), "", "", set[str]()
    for field in read_fields(file):
        kind = _kind(field)
        budget.spend(field.text, field.line, 1 + (kind == "text") * len(field.text) // 6)
        if kind in ("reference", "title"):
            is_new = kind in kinds or bool(first) or (kind == "title" and "reference" in kinds)
        elif field.marker != first:
            is_new = False
        elif {"text", "translation"} <= kinds:
            is_new = True
        else:  # the line may have been wrapped
            is_whole = _ENDS_SENTENCE.search(last_text[-20:]) or kinds.isdisjoint(_ALIGNED)
            is_new = "reference" not in kinds and kind == "text" and bool(is_whole)
        if is_new:
            yield record
            record, first, kinds = [], "", set()
        record.append(field)
        kinds.add(kind)
        first = first or field.marker * (kind in ("text", "translation"))
        last_text = field.text.rstrip() if kind == "text" else last_text
    yield record


def _tiers(record: Sequence[Field]) -> dict[Tier, str]:
    """A record with only a title has none."""
    texts: dict[str, list[str]] = {}
    for field in (each for each in record if _kind(each) not in ("title", "reference")):
        texts.setdefault(field.marker, []).extend(_TOKEN.findall(_STYLE.sub(r"\1", field.text)))
    tiers, has_text = {}, False
    for marker, words in texts.items():
        kind, language = tier_name(marker)
        role: Role = "translation" if kind == "translation" else "other"
        if kind == "text" and not has_text:
            role, has_text = "text", True
        tiers[Tier(marker, role, language)] = " ".join(words)
    return tiers


def _words(record: Sequence[Field]) -> list[Word]:
    """Each block of aligned lines stands under a line of words."""
    blocks: list[list[Field]] = []
    for field in record:
        if _kind(field) in ("text", "word"):
            blocks.append([field])
        elif blocks and _kind(field) in _ALIGNED and len(field.text) < _LONGEST_ALIGNED:
            blocks[-1].append(field)
    return [word for block in blocks if block[1:] for word in _of_block(block[0].text, block[1:])]


def _of_block(words: str, below: Sequence[Field]) -> Iterator[Word]:
    tokens = [each for each in _TOKEN.finditer(words) if any(map(str.isalnum, each[0]))]
    if len(words) > _LONGEST_ALIGNED:
        return
    lines: dict[tuple[str, str], list[list[str]]] = {}
    for field in below[:10]:
        if groups := _by_hyphens(field.text, len(tokens)) or _by_columns(tokens, field.text):
            lines.setdefault(tier_name(field.marker), groups)
    for place, token in enumerate(tokens):
        own = {name: groups[place] for name, groups in lines.items()}
        size = max(map(len, own.values()), default=0)
        # A line with one item where the others have several is about the whole word.
        whole = {name: parts[0] for name, parts in own.items() if len(parts) == 1 < size}
        morphs = [
            _morph({name: parts[n] for name, parts in own.items() if len(parts) == size})
            for n in range(size)
        ]
        yield Word.of(_morph(whole)._replace(form=token[0]), morphs)


def _morph(cells: dict[tuple[str, str], str]) -> Morph:
    given = {name: cell for name, cell in cells.items() if not _NOT_GIVEN.fullmatch(cell)}
    glosses = {language: cell for (kind, language), cell in given.items() if kind == "gloss"}
    by_kind = {kind: cell for (kind, _), cell in given.items()}
    return Morph(
        by_kind.get("morph") or by_kind.get("gloss", ""), glosses, by_kind.get("category", "")
    )


def _by_hyphens(line: str, words: int) -> list[list[str]] | None:
    """An affix has a hyphen towards its stem."""
    groups: list[list[str]] = []
    goes_on = False
    for token in _TOKEN.findall(line):
        if groups and (goes_on or token[0] in "-="):
            groups[-1] += [token] * bool(token.strip("-="))
        elif re.search(r"[\w*?]", token):
            groups.append([token])
        goes_on = token[-1] in "-="
    return groups if len(groups) == words else None


def _by_columns(words: Sequence[re.Match[str]], line: str) -> list[list[str]] | None:
    """What starts under a word or before the next is that word's."""
    tokens = list(_TOKEN.finditer(line))
    for width in _WIDTHS if words else ():
        starts = [width(word.string[: word.start()]) for word in words]
        groups, firsts = [list[str]() for _ in words], dict[int, int]()
        for token in tokens:
            start = width(line[: token.start()])
            place = max(bisect_right(starts, start) - 1, 0)
            groups[place] += [token[0]] * bool(token[0].strip("-="))
            firsts.setdefault(place, start)
        if tokens and all(start == starts[place] for place, start in firsts.items()):
            return groups
    return None
