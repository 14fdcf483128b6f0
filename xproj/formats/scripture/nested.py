"""Scripture as nested JSON: books that hold chapters that hold verses, in lists or by name."""

from collections.abc import Iterator
from typing import Any

_HOLDERS = {"books": "book", "chapters": "chapter", "verses": "verse"}
_BELOW = {"book": "chapter", "chapter": "verse"}
_NUMBERS = ("number", "num", "nr", "id")
_OWN_FIELDS = {
    "book": ("book", "book_name", "name", "abbrev", *_NUMBERS),
    "chapter": ("chapter", *_NUMBERS),
    "verse": ("verse", *_NUMBERS),
}


def is_nested(value: Any) -> bool:
    """Of a document, or of one item of an array."""
    if not isinstance(value, dict):
        return False
    chapters = next(iter(value.values()), None)
    by_number = isinstance(chapters, dict) and chapters and all(map(str.isdecimal, chapters))
    return bool(by_number or _holder(value))


def flat_verses(value: dict[str, Any], place: int) -> Iterator[dict[str, Any]]:
    """A record for each verse. `place` is the number of a book that has no name."""
    return _items({place: value} if _holder(value) else value, "book", {})


def _holder(node: Any) -> str | None:
    names = node if isinstance(node, dict) else ()
    return next(
        (n for n in names if n.lower() in _HOLDERS and isinstance(node[n], list | dict)), None
    )


def _items(items: Any, level: str, known: dict[str, Any]) -> Iterator[dict[str, Any]]:
    for label, node in items.items() if isinstance(items, dict) else enumerate(items, 1):
        fields = {name.lower(): node[name] for name in node} if isinstance(node, dict) else {}
        given = (
            fields[n] for n in _OWN_FIELDS[level] if not isinstance(fields.get(n, []), list | dict)
        )
        own = known | {level: next(given, label)}
        if level == "verse":
            yield own | (fields if isinstance(node, dict) else {"text": node})
        elif holder := _holder(node):
            below = _HOLDERS[holder.lower()]
            # A whole Bible's own name is no book's.
            yield from _items(
                node[holder], below, own if _BELOW[level] == below else known | _chapter_of(fields)
            )
        elif isinstance(node, list | dict):
            yield from _items(node, _BELOW[level], own)


def _chapter_of(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: fields[name] for name in ("book", "book_name", "chapter") if name in fields}
