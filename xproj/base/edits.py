"""Whether a file of code has changed since this process could first have loaded it."""

import os

_FIRST_SEEN: dict[str, tuple[int, int] | None] = {}


def note_files(folder: str) -> None:
    for parent, folders, names in os.walk(folder):
        folders[:] = set(folders) - {"__pycache__"}
        for name in names:
            is_edited(os.path.join(parent, name))


def is_edited(path: str) -> bool:
    """An edit that was undone counts too: a module may have been imported in between."""
    try:
        found = os.stat(path)
        now = found.st_mtime_ns, found.st_size
    except OSError:  # deleted, or inside a zip, which Spark never changes under a worker
        now = None
    return _FIRST_SEEN.setdefault(path, now) != now
