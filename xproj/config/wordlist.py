"""[wordlist]: target words with their tags."""

from xproj.config.paths import Files
from xproj.config.section import Section


class Wordlist(Section):
    """Target words with the tags that they may have. `xproj suggest words` writes one to fill in;
    see [annotating](annotating.md)."""

    file: Files = ()
    """A word in the first column, and in the second its tag, or several between spaces. Further
    columns are ignored. TSV, CSV, .xlsx or .ods."""
