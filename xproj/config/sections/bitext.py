"""[[bitext]]: raw parallel text."""

from difflib import get_close_matches
from typing import Any, Self

from pydantic import ConfigDict, Field, model_validator

from xproj.config.paths import Files
from xproj.config.section import Language, Section


class Bitext(Section):
    """Raw parallel text, in any of [these forms](inputs.md#parallel-text).

    Any other key is a language, and its value that language's file.
    Give the same path for each language if one file or archive holds them all.
    """

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[Language, Files] = Field(init=False)

    each: tuple[str, ...] = ()
    """A pattern or a list of them, such as `"text/{language}.txt"`, that gives a file to each
    language that is not named here. See [many languages](inputs.md#patterns)."""
    encoding: str | None = None
    """Default: UTF-8, or UTF-16 with a byte order mark."""
    format: str | None = None
    """The reader to use, such as `lines`, `csv` or `usfm`; `documents` for text that is not aligned
    by sentence. By default each file's content decides."""
    columns: dict[Language, str] = {}
    """Per language, the title of its column, JSON key or tier, if not its code or English name."""
    glosses: bool = True
    """Use [interlinear](../how-to/fieldwork.md) glosses and categories for links and tags."""
    versification: dict[Language, str] = {}
    """Per language, how its scripture is numbered: `eng`, `org`, `lxx`, `vul`, `rsc` or `rso`. Left
    out, the Paratext project says, or else the best fit is taken."""
    tokenized: bool | tuple[Language, ...] = False
    """Whether spaces already separate the tokens; or the languages in which they do."""

    @property
    def files(self) -> dict[str, tuple[str, ...]]:
        return dict(self.__pydantic_extra__)

    def is_tokenized(self, language: str) -> bool:
        return self.tokenized if isinstance(self.tokenized, bool) else language in self.tokenized

    @model_validator(mode="before")
    @classmethod
    def _no_misspelt_setting(cls, values: Any) -> Any:
        for key in values if isinstance(values, dict) else ():
            if key not in cls.model_fields and (
                near := get_close_matches(key, cls.model_fields, 1, 0.75)
            ):
                raise ValueError(f"unknown key `{key}`; did you mean `{near[0]}`?")
        return values

    @model_validator(mode="after")
    def _parallel(self) -> Self:
        if self.each:  # which may have found few of the run's languages
            return self
        if len(self.files) < 2:
            raise ValueError('two or more languages are needed, as in en = "corpus.en"')
        for key in ("tokenized", "columns", "versification"):
            names = getattr(self, key)
            for name in () if isinstance(names, bool) else set(names) - set(self.files):
                raise ValueError(f"`{key}` names {name}, which has no file here")
        return self
