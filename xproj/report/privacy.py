"""A report is passed on, so it names files without the folders that they were in."""

import posixpath
import re
from collections.abc import Iterable, Mapping
from typing import Any


def without_folders(metrics: Mapping[str, Any], paths: Iterable[str]) -> dict[str, Any]:
    """The metrics with the folders of these paths taken out of every key and value."""
    folders = {posixpath.dirname(path.rstrip("/")) for path in paths} - {"", "/"}
    longest_first = sorted(folders, key=len, reverse=True)
    pattern = re.compile("|".join(f"{re.escape(folder)}/" for folder in longest_first))

    def cleaned(value: Any) -> Any:
        if isinstance(value, str):
            return pattern.sub("", value)
        if isinstance(value, Mapping):
            result: dict[Any, Any] = {}
            for key, each in value.items():
                name = cleaned(key)
                result[f"{name} ({len(result) + 1})" if name in result else name] = cleaned(each)
            return result
        return list(map(cleaned, value)) if isinstance(value, list | tuple) else value

    return dict(cleaned(metrics))
