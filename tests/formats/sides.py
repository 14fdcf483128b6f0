"""One file as a reader gives it."""

from tests.toy import written
from xproj.base.progress import collected_warnings
from xproj.formats.bitext.rows import Reading
from xproj.formats.bitext.side import read_side, reference_of


def side(path, content=None, language="sv", **reading):
    """The text under each reference, and the warnings."""
    texts = {}
    with collected_warnings() as notices:
        path = path if content is None else written(path, content)
        for unit in read_side(path, language, Reading(**reading)):
            reference = reference_of(unit)
            texts[reference] = f"{texts.get(reference, '')} {unit.text.strip()}".strip()
    return texts, "\n".join(notice.text for notice in notices)
