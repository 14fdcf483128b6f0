"""Translators' files: TMX, XLIFF 1.2 and 2, and gettext's PO."""

import re
from collections.abc import Iterable, Sequence

from xproj.base.languages import closest_name
from xproj.formats.bitext.rows import Cells
from xproj.formats.text.opened import Opened
from xproj.formats.text.xml_events import End, Start, xml_events

MOST_PO_CHARACTERS = 50_000_000
# The source document's formatting, and what is no part of the translation.
_NOT_TEXT = {
    "bpt",
    "ept",
    "it",
    "ph",
    "ut",
    "note",
    "notes",
    "alt-trans",
    "seg-source",
    "ignorable",
    "matches",
}
_UNTRANSLATED = ("new", "needs-translation", "initial")

_Units = Iterable[tuple[int, dict[str, str]]]  # each one's line, and its text by language code


def is_po(file: Opened) -> bool:
    return bool(
        re.search(r'(?m)^msgid "', file.start) and re.search(r"(?m)^msgstr[ \[]", file.start)
    )


def read_tmx(file: Opened, languages: Sequence[str]) -> Cells:
    return _in_languages(_tmx_units(file), file, languages, "TMX")


def read_xliff(file: Opened, languages: Sequence[str]) -> Cells:
    return _in_languages(_xliff_units(file, languages), file, languages, "XLIFF")


def read_po(file: Opened, languages: Sequence[str]) -> Cells:
    """The header names the translation's language. Fuzzy entries count as untranslated."""
    import polib

    if (charset := re.search(r"charset=([\w-]+)", file.start)) and charset[1] != "CHARSET":
        file.encoding = file.encoding or charset[1]
    try:
        catalogue = polib.pofile(file.whole_text(MOST_PO_CHARACTERS))
    except (OSError, ValueError) as error:
        raise file.fault(f"the PO file cannot be read ({error})", "Check it with msgfmt.") from None
    target = catalogue.metadata.get("Language", "").partition("@")[0]
    source = catalogue.metadata.get("X-Source-Language", "")
    if not (source or target) and closest_name("en", languages):
        source = "en"
    source, target = _both_codes(source, target, languages)
    units = []
    for entry in (entry for entry in catalogue if not entry.obsolete):
        pairs = [(entry.msgid, entry.msgstr or entry.msgstr_plural.get(0, ""))]
        pairs += [(entry.msgid_plural, entry.msgstr_plural.get(1, ""))] * bool(entry.msgid_plural)
        units += [
            (entry.linenum or 1, {source: a, target: "" if entry.fuzzy else b}) for a, b in pairs
        ]
    return _in_languages(units, file, languages, "PO")


def _tmx_units(file: Opened) -> _Units:
    line, code, texts, is_text = 0, "", dict[str, str](), [False]
    for event in xml_events(file.chunks(), file.path, ("tu",)):
        if isinstance(event, Start):
            is_text.append(event.name == "seg" or (is_text[-1] and event.name not in _NOT_TEXT))
            if event.name == "tu":
                line, texts = event.line, {}
            elif event.name == "tuv":
                code = event.attributes.get("lang", "")
                texts[code] = ""
        elif isinstance(event, End):
            is_text.pop()
            if event.name == "tu":
                yield line, texts
        elif is_text[-1]:
            texts[code] = texts.get(code, "") + event


def _xliff_units(file: Opened, languages: Sequence[str]) -> _Units:
    line, untranslated, codes, texts = 0, False, ("", ""), dict[str, str]()
    sides: list[str | None] = [""]  # for each open element, whose text it holds; None: nobody's
    for event in xml_events(file.chunks(), file.path, ("trans-unit", "segment")):
        if isinstance(event, Start):
            name, given = event.name, event.attributes
            side = name if name in ("source", "target") else sides[-1]
            sides.append(None if sides[-1] is None or name in _NOT_TEXT else side)
            if source := given.get("source-language") or given.get("srcLang"):
                codes = _both_codes(
                    source, given.get("target-language") or given.get("trgLang", ""), languages
                )
            if name in ("trans-unit", "segment"):
                line, untranslated, texts = event.line, False, {"source": "", "target": ""}
            untranslated |= sides[-1] is not None and given.get("state") in _UNTRANSLATED
        elif isinstance(event, End):
            sides.pop()
            if event.name in ("trans-unit", "segment") and texts:
                is_copy = untranslated and texts["source"] == texts["target"]
                yield (
                    line,
                    {codes[0]: texts["source"], codes[1]: "" if is_copy else texts["target"]},
                )
        elif (side := sides[-1]) and side in texts:
            texts[side] += event


def _both_codes(source: str, target: str, languages: Sequence[str]) -> tuple[str, str]:
    """A side that the file does not name is the first language that is left."""

    def other_than(code: str) -> str:
        return next((each for each in languages if not (code and closest_name(each, [code]))), "?")

    source = source or other_than(target)
    return source, target or other_than(source)


def _in_languages(units: _Units, file: Opened, languages: Sequence[str], kind: str) -> Cells:
    chosen: dict[tuple[str, ...], list[str | None]] = {}
    for line, texts in units:
        if (codes := tuple(texts)) not in chosen:
            chosen[codes] = [closest_name(language, codes) for language in languages]
        yield line, ["" if code is None else texts[code] for code in chosen[codes]]
    for place, language in enumerate(languages):
        if all(codes[place] is None for codes in chosen.values()):
            found = ", ".join(sorted({code for codes in chosen for code in codes})[:10]) or "none"
            cause = f"no {kind} segment is in {language}; its languages are {found}"
            raise file.fault(cause, "Use the file's own language codes.")
