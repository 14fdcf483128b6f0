"""The whole config of a run."""

from collections.abc import Callable
from typing import Any, Self

from pydantic import model_validator

from xproj.base.languages import closest_name, same_language
from xproj.config.paths import File, Files
from xproj.config.section import Language, Section
from xproj.config.sections.aligner import Aligner
from xproj.config.sections.annotated import Alignment
from xproj.config.sections.bitext import Bitext
from xproj.config.sections.choice import ChoiceSection
from xproj.config.sections.clusters import Clusters
from xproj.config.sections.consensus import Consensus
from xproj.config.sections.density import Density
from xproj.config.sections.encoder import EncoderSection
from xproj.config.sections.evaluate import Evaluate
from xproj.config.sections.monolingual import Monolingual
from xproj.config.sections.output import OutputSection
from xproj.config.sections.relexicalise import Relexicalise
from xproj.config.sections.sample import Sample
from xproj.config.sections.selection import Selection
from xproj.config.sections.spelling import Spelling
from xproj.config.sections.tagger import TaggerSection
from xproj.config.sections.transfer import Transfer
from xproj.config.sections.translate import Translate
from xproj.config.sections.wordlist import Wordlist
from xproj.formats.tables.foreign import is_parquet
from xproj.parser.settings import ParserSettings
from xproj.projection.settings import CorrespondenceSettings, FilterSettings, ProjectionSettings
from xproj.tokeniser.learning import Orthography


class Config(Section):
    """The keys that come before any section."""

    target: Language = ""
    """The language that gets a parser."""
    targets: tuple[Language, ...] = ()
    """In its place, [many languages](../tutorials/many-languages.md) for one job; `"all"` is each
    that has text and no treebank."""
    sources: tuple[Language, ...] = ()
    """The languages that it learns from; ties go to the earlier. Default: all that have trees."""
    recipe: str = ""
    """A named set of settings, which your own keys override. `xproj recipes` lists them."""
    method: str = "projection"
    """The chain of stages. A recipe sets it."""
    encoding: str | None = None
    """The encoding of text files that are not Unicode. One file can have its own, as in
    `{ file = "old.conllu", encoding = "latin-1" }`."""

    annotated: dict[Language, Files] = {}
    """Per language, CoNLL-U, CoNLL-X or a Parquet `annotated` table; sentence N matches sentence
    N. Sources are tagged and parsed. The target is tagged; its HEAD and DEPREL are never read."""
    alignment: tuple[Alignment, ...] = ()
    bitext: tuple[Bitext, ...] = ()
    monolingual: Monolingual = Monolingual()
    treebanks: dict[Language, Files] = {}
    """Per source language, the treebank that its tagger and parser learn from. `each` is a pattern
    with `{language}`; with no `sources`, all that it finds are candidates."""
    models: dict[Language, File] = {}
    """Per source language, a saved model to use in place of a treebank."""
    choice: ChoiceSection = ChoiceSection()
    tokeniser: dict[Language, Orthography] = {}
    """Per language, as in `[tokeniser.mt]`: what you know of its spelling, which overrules whatever
    [the tokeniser](../method.md#tokenising) learns."""
    spelling: Spelling = Spelling()
    tagger: TaggerSection = TaggerSection()
    aligner: Aligner = Aligner()

    projection: ProjectionSettings = ProjectionSettings()
    filter: FilterSettings = FilterSettings()
    correspondence: CorrespondenceSettings = CorrespondenceSettings()
    selection: Selection = Selection()
    density: Density = Density()
    translate: Translate = Translate()
    relexicalise: Relexicalise = Relexicalise()
    clusters: Clusters = Clusters()
    consensus: Consensus = Consensus()
    encoder: EncoderSection = EncoderSection()
    transfer: Transfer = Transfer()
    sample: Sample = Sample()
    wordlist: Wordlist = Wordlist()

    parser: ParserSettings = ParserSettings()
    """The parser of the target language."""
    source_parser: ParserSettings = ParserSettings()
    """The parsers of the source languages."""
    evaluate: Evaluate = Evaluate()
    output: OutputSection = OutputSection()

    _given_keys: tuple[str, ...] = ()
    _has_candidates: bool = False
    _warnings: tuple[str, ...] = ()
    _of_target: Callable[[str], "Config"] | None = None

    @property
    def given_keys(self) -> tuple[str, ...]:
        """The dotted keys that the user set, and not the recipe."""
        return self._given_keys

    @property
    def has_candidates(self) -> bool:
        """Whether `sources` are what a pattern found, of which a target takes those it can use."""
        return self._has_candidates

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._warnings

    @property
    def tagged_text(self) -> tuple[str, ...]:
        """The target's. No more of it is read, even if [treebanks] or [models] lists it."""
        annotated = self.annotated.get(self.target, ()) if self.bitext else ()
        return self.tagger.train or tuple(file for file in annotated if not is_parquet(file))

    def of_target(self, target: str) -> "Config":
        """The config that one of `targets` would have alone."""
        assert self._of_target is not None
        return self._of_target(target)

    def model_post_init(self, context: Any, /) -> None:
        for name in ("given_keys", "has_candidates", "warnings", "of_target"):
            if name in (context or {}):
                setattr(self, f"_{name}", context[name])

    @model_validator(mode="before")
    @classmethod
    def _default_sources(cls, values: dict[str, Any]) -> dict[str, Any]:
        values = _with_one_name_a_language(values)
        sections = [values.get(name) for name in ("annotated", "treebanks", "models")]
        with_trees = (code for each in sections if isinstance(each, dict) for code in each)
        found = [code for code in dict.fromkeys(with_trees) if code != values.get("target")]
        return {"sources": found, **values}

    @model_validator(mode="after")
    def _distinct_languages(self) -> Self:
        if bool(self.target) == bool(self.targets):
            raise ValueError(
                "`target` is missing" if not self.target else "give `target` or `targets`, not both"
            )
        if len({name.lower() for name in self.targets}) < len(self.targets):
            raise ValueError("`targets` names a language twice")
        if self.target in self.sources:
            raise ValueError(f"the target, {self.target}, is also one of `sources`")
        if len(set(self.sources)) < len(self.sources):
            raise ValueError("`sources` names a language twice")
        return self


def _with_one_name_a_language(values: dict[str, Any]) -> dict[str, Any]:
    """A section may say `fra` for the `fr` of `target`, `sources` or [treebanks]."""
    sources, bitext = values.get("sources"), values.get("bitext")
    names = [values.get("target"), *(sources if isinstance(sources, list | tuple) else ())]

    def renamed(section: Any) -> Any:
        if not isinstance(section, dict):
            return section
        known = [name for name in names if isinstance(name, str)]
        free = [key for key in section if key not in known and key not in Bitext.model_fields]
        own = {
            closest_name(name, [key for key in free if same_language(key, name)]): name
            for name in known
            if name not in section
        }
        return {own.get(key, key): each for key, each in section.items()}

    values = dict(values)
    for name in ("annotated", "treebanks", "models", "tokeniser"):
        if isinstance(values.get(name), dict):
            # With no `sources`, a treebank of pt_PT beside a target of pt is a source of its own.
            values[name] = renamed(values[name]) if sources or name == "tokeniser" else values[name]
            names += values[name] if name != "tokeniser" else ()
    return values | ({"bitext": list(map(renamed, bitext))} if isinstance(bitext, list) else {})
