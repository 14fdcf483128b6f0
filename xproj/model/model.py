"""A parser with the tagger and tokeniser that feed it: what a model file holds."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib.metadata import version
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
from conllu import TokenList

from xproj.base.arrays import Stored
from xproj.base.errors import InputError
from xproj.encoder.parser import EncoderParser
from xproj.formats.model_file import read_parts, write_parts
from xproj.formats.storage.files import Location
from xproj.formats.text.decoding import spaced
from xproj.formats.treebanks.tokens import as_written
from xproj.model.confidence import confidences
from xproj.model.input_checks import (
    StrangeWords,
    check_arcs,
    check_tags,
    checked_sentence,
    composed,
)
from xproj.model.kinds import THE_PARSER, parser_from_stored, tagger_from_parts
from xproj.model.valid_trees import RULES, valid_trees, with_external_tags
from xproj.morphology.analyser import Analyser
from xproj.spelling.speller import Speller
from xproj.tokeniser.scripts import require_spaces
from xproj.tokeniser.tokeniser import Tokeniser
from xproj.trees.morphology import Analysis, Morphology
from xproj.trees.protocols import AnyParser, AnyTagger
from xproj.trees.sentence import AS_WRITTEN
from xproj.trees.sentences import Sentence, Sentences
from xproj.version import __version__

_PARAGRAPH_BREAK = re.compile(r"\n[ \t\r]*\n")


@dataclass(frozen=True)
class Model:
    """Load one with `load_model`. It may be used from several threads."""

    parser: AnyParser
    tagger: AnyTagger | None = None
    tokeniser: Tokeniser | None = None
    info: dict[str, Any] = field(default_factory=dict)
    analyser: Analyser = field(default_factory=Analyser)
    speller: Speller = field(default_factory=Speller)

    def parse(
        self, text: str, *, beam: int | None = None, threads: int = 1, confidence: bool = False
    ) -> list[Sentence]:
        """Split, tokenise, tag and parse plain text. An empty line ends a paragraph."""
        if not isinstance(text, str):
            raise TypeError("parse takes one string; for lists of words, use parse_tokens")
        tokeniser = self.tokeniser_or_default()
        paragraphs = [spaced(each) for each in _PARAGRAPH_BREAK.split(composed(text))]
        for paragraph in paragraphs:
            cure = "Segment it, and use parse_tokens."
            require_spaces(paragraph, cure=cure, separators=tokeniser.cutter.separators)
        tokens = tokeniser.cut("\n".join(paragraphs), split=True)
        words = tokens.sentences()
        analysis = analysed(self, words, beam=beam, threads=threads, confidence=confidence)
        texts = enumerate(tokens.running_texts().to_pylist(), 1)
        metadata = ({"sent_id": str(number), "text": each} for number, each in texts)
        return list(map(as_written, analysis.sentences(), tokens, metadata))

    def parse_tokens(
        self,
        sentences: Iterable[Sequence[str] | Sentence | TokenList],
        *,
        beam: int | None = None,
        threads: int = 1,
        constrained: bool = False,
        confidence: bool = False,
    ) -> list[Sentence]:
        """Parse lists of words, or `Sentence`s or `TokenList`s, whose tags, lemmas and features
        are kept. With `constrained`, so are their heads and labels."""
        given = [checked_sentence(sentence) for sentence in sentences]
        analysis = analysed(
            self,
            Sentences.of(given),
            Morphology.of(given),
            beam=beam,
            threads=threads,
            constrained=constrained,
            confidence=confidence,
        )
        return [
            parsed._replace(**{name: getattr(own, name) for name in AS_WRITTEN})
            for parsed, own in zip(analysis.sentences(), given, strict=True)
        ]

    def annotate(
        self,
        sentences: Sentences,
        *,
        beam: int | None = None,
        threads: int = 1,
        constrained: bool = False,
    ) -> Sentences:
        """Tag the words of a batch that have no tag, and parse it."""
        return _annotated(self, sentences, None, beam, threads, constrained)

    def tag(self, sentences: Sentences, threads: int = 1) -> Sentences:
        """Predict every tag of a batch. A model with no tagger leaves them as they are."""
        if self.tagger is None:
            return sentences
        tagged = self.tagger.tag(respelt(self, sentences), threads=threads)
        return replace(sentences, tags=tagged.tags)

    def tokeniser_or_default(self) -> Tokeniser:
        return self.tokeniser or Tokeniser.of_format_1(self.info.get("language") or "")

    def save(self, path: Location) -> None:
        """Write the model as one file, all or nothing."""
        versions = {"xproj": __version__} | {name: version(name) for name in ("numba", "pyarrow")}
        held = {"parser": self.parser, "tagger": self.tagger, "tokeniser": self.tokeniser}
        parts = {name: part.to_stored() for name, part in held.items() if part is not None}
        parts |= {"analyser": self.analyser.to_stored()} if self.analyser.predicts else {}
        parts |= {"speller": self.speller.to_stored()} if self.speller.corpus else {}
        parts |= {"tagger": THE_PARSER} if self._parser_tags else {}
        write_parts(path, {"info": Stored({"versions": versions, **self.info}, {}), **parts})

    @cached_property
    def _strange_words(self) -> StrangeWords:
        return StrangeWords(self.speller)

    @property
    def _parser_tags(self) -> bool:
        return id(self.tagger) == id(self.parser)


def respelt(model: Model, sentences: Sentences) -> Sentences:
    """As its tagger and parser read them. It warns if most of the words are strange to it."""
    model._strange_words.check(sentences)
    return model.speller.respelt(sentences)


def _annotated(
    model: Model,
    sentences: Sentences,
    features: pa.StringArray | None,
    beam: int | None,
    threads: int,
    constrained: bool,
) -> Sentences:
    if threads < 1 or (beam is not None and beam < 1):
        raise InputError("`beam` and `threads` must be at least 1")
    if not sentences.words:
        return sentences
    check_tags(sentences, model.parser.tag_set, model.tagger is not None)
    if constrained:
        check_arcs(sentences)
    given = whole = respelt(model, sentences.take(sentences.lengths > 0))
    if whole.tags.null_count and model.tagger is not None and not model._parser_tags:
        predicted = model.tagger.tag(whole, threads=threads)
        whole = replace(whole, tags=pc.coalesce(whole.tags, predicted.tags))
    parsed = model.parser.parse(whole, beam=beam, threads=threads, constrained=constrained)
    if model.info.get(RULES):
        given = given if constrained else given.without_trees()
        parsed = valid_trees(parsed, given, features, model.parser, model.tagger, threads)
    return replace(parsed, ids=sentences.ids, offsets=sentences.offsets, forms=sentences.forms)


def analysed(
    model: Model,
    words: Sentences,
    given: Morphology | None = None,
    *,
    beam: int | None = None,
    threads: int = 1,
    constrained: bool = False,
    confidence: bool = False,
) -> Analysis:
    """`Model.annotate`, and then the lemmas and features that are not `given`."""
    given = given or Morphology.unknown(words.words)
    trees = _annotated(model, words, given.features, beam, threads, constrained)
    as_read = model.speller.respelt(trees)
    # A lemma is an edit of the user's own form, so only the features see the respelt one.
    morphology = replace(model.analyser, lemmas=None).analyse(as_read, given)
    morphology = replace(model.analyser, features=None).analyse(trees, morphology)
    if model.info.get(RULES):
        features = with_external_tags(trees, morphology.features, given.features)
        morphology = morphology._replace(features=features)
    if not confidence:
        return Analysis(trees, morphology)
    known = replace(words if constrained else words.without_trees(), forms=as_read.forms)
    return Analysis(
        trees, morphology, confidences(model.parser, model.tagger, known, as_read, threads)
    )


def load_model(path: Location) -> Model:
    """Map a model file into memory, and find any encoder that it needs. This runs no code."""
    model = read_model(path)
    if isinstance(model.parser, EncoderParser):
        model.parser.require_encoder()
    return model


def read_model(path: Location) -> Model:
    """As `load_model`, but it does not look for an encoder until it parses."""
    parts = read_parts(path)
    if "parser" not in parts:
        raise InputError("this file holds no parser", "Give a run's parser.model.", path)
    try:
        return Model(
            parser := parser_from_stored(parts["parser"]),
            tagger_from_parts(parts, parser) if "tagger" in parts else None,
            Tokeniser.from_stored(parts["tokeniser"]) if "tokeniser" in parts else None,
            parts["info"].settings if "info" in parts else {},
            Analyser.from_stored(parts["analyser"]) if "analyser" in parts else Analyser(),
            Speller.from_stored(parts["speller"]) if "speller" in parts else Speller(),
        )
    except InputError as error:
        raise InputError(error.cause, error.cure, path) from None
    except (KeyError, TypeError, ValueError) as error:
        cause = f"the model is damaged, or from a newer xproj ({error!r})"
        raise InputError(cause, "Upgrade xproj, or train it again.", path) from None
