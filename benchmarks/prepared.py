"""Config keys for the prepared Europarl sample: six languages, tagged, parsed and aligned."""

import os
from pathlib import Path

DATA = Path(os.environ.get("XPROJ_DATA", "../shared/data")).absolute()
LANGUAGES = ("en", "de", "es", "fr", "it", "sv")


def prepared_keys(data, target, sources):
    """`target` from `sources`, with its UDT dev and test sets."""
    folder = data / "prepared"
    pairs = [sorted((source, target), key=LANGUAGES.index) for source in sources]
    return {
        "target": target,
        "sources": list(sources),
        "annotated": {code: f"{folder}/{code}.conllu.gz" for code in (*sources, target)},
        "alignment": [
            {
                "languages": [first, second],
                "forward": f"{folder}/{first}-{second}.fwd.gz",
                "reverse": f"{folder}/{first}-{second}.rev.gz",
            }
            for first, second in pairs
        ],
        "evaluate": {part: str(data / f"udt/{target}-*{part}.conll*") for part in ("dev", "test")},
    }
