"""[wordlist]: target words with their tags."""

from pydantic import field_validator

from xproj.config.paths import Files
from xproj.config.section import Section
from xproj.formats.lexicons.tag_names import tags_named


class Wordlist(Section):
    """Target words with the tags that they may have. `xproj suggest words` writes one to fill in;
    see [annotating](../how-to/annotate.md)."""

    file: Files = ()
    """A word in the first column, and in the second its tag, or several between spaces. Further
    columns are ignored. TSV, CSV, .xlsx or .ods. Or a LIFT or Toolbox
    [dictionary](../how-to/fieldwork.md#dictionaries)."""
    categories: dict[str, str] = {}
    """The tags for your own parts of speech in a dictionary or an interlinear text, such as
    `{ ideo = "ADV", stative = "VERB ADJ" }`. An empty one is ignored."""

    @field_validator("categories")
    @classmethod
    def _known_tags(cls, categories: dict[str, str]) -> dict[str, str]:
        for name, tags in categories.items():
            for unknown in tags_named(tags)[1]:
                raise ValueError(f"`{unknown}`, given for `{name}`, is not one of UD's tags")
        return categories
