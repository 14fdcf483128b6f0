"""The sample's text, cut into words as the final model would cut text that it has not seen."""

from collections.abc import Sequence
from dataclasses import dataclass

from xproj.adaptation.cross_validation import FOLDS
from xproj.adaptation.raw_text import GoldText, Recut
from xproj.config.root import Config
from xproj.formats.tables.table import Table
from xproj.formats.treebanks.tokens import read_tokens
from xproj.pipeline.corpus.parallel import Parallel
from xproj.pipeline.inputs.monolingual import monolingual_files
from xproj.pipeline.models.files import ModelFile
from xproj.pipeline.models.tokeniser import raw_lines
from xproj.pipeline.target.spelling import speller_in
from xproj.spelling.speller import Speller
from xproj.tokeniser.learning import Orthography, learn_tokeniser
from xproj.tokeniser.tokeniser import Tokeniser


@dataclass(frozen=True)
class SampleText:
    """With all else that the target's tokeniser learns from."""

    sentences: Sequence[GoldText]
    language: str
    orthography: Orthography | None
    tagged_text: Sequence[str]
    corpus: Table | None
    untranslated: Sequence[str]
    speller: ModelFile | None

    @classmethod
    def of(cls, sentences: Sequence[GoldText], config: Config, parallel: Parallel) -> "SampleText":
        own = config.target, config.tokeniser.get(config.target), config.tagged_text
        return cls(sentences, *own, parallel.text, monolingual_files(config), parallel.speller)

    def recut(self) -> tuple[Recut, Recut]:
        """By a tokeniser with no sample, and by those that have the other folds."""
        lines = raw_lines(self.language, self.corpus, self.untranslated)
        tagged = [tokens for file in self.tagged_text for tokens in read_tokens(file)]
        speller = speller_in(self.speller) if self.speller else Speller()

        def learnt(sample: Sequence[GoldText]) -> Tokeniser:
            gold = [*tagged, *(each.tokens for each in sample)]
            return learn_tokeniser(self.language, gold, lines, self.orthography)

        def cut(by_fold: Sequence[Tokeniser]) -> Recut:
            own = [by_fold[n % len(by_fold)] for n in range(len(self.sentences))]
            words, matches = Recut.of(self.sentences, own)
            return Recut(speller.respelt(words), matches)

        rests = (
            [each for n, each in enumerate(self.sentences) if n % FOLDS != fold]
            for fold in range(min(FOLDS, len(self.sentences)))
        )
        return cut([learnt([])]), cut(list(map(learnt, rests)))
