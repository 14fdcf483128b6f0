"""`xproj suggest trees`: the sentences most worth correcting, parsed and ready for an editor."""

from collections import Counter
from collections.abc import Iterator, Sequence
from hashlib import sha256
from itertools import compress, pairwise

import numpy as np

from xproj.base.arrays import Bools
from xproj.base.errors import InputError
from xproj.base.progress import log, say
from xproj.commands.comments import Translations, comment_lines
from xproj.commands.finished_run import FinishedRun
from xproj.commands.given_text import GivenText
from xproj.commands.unannotated_text import RawSentence, candidates_in, read_candidates
from xproj.evaluation.attachment import is_punctuation
from xproj.formats.storage.files import exists, join
from xproj.formats.treebanks.conllu import read_annotated
from xproj.formats.treebanks.tokens import format_tokens, letters_of, metadata_of, text_of
from xproj.formats.treebanks.unchecked import UNCHECKED, digest_of, unedited
from xproj.model.model import Model, analysed, load_model
from xproj.pipeline.output.folder import ENCODER_MODEL
from xproj.suggestions.sentences import most_useful
from xproj.tokeniser.batch import TokenBatch
from xproj.tokeniser.tokens import Token
from xproj.trees.morphology import Analysis
from xproj.trees.sentences import Sentence

_DOUBTFUL = 0.5  # below this, a word is more likely wrong than right
_UNMISTAKABLE = 20  # letters; a shorter sentence may be in a verse by chance


def suggested_trees(
    run: FinishedRun,
    budget: int,
    text: str,
    form: str = "auto",
    encoding: str | None = None,
    column: str | None = None,
) -> str:
    model = run.model()
    given = GivenText.at(text, form, model.info.get("language"), encoding, column)
    candidates = read_candidates(given, model.tokeniser_or_default())
    learnt, scored = (
        _annotated(run, "sample.train"),
        _annotated(run, "evaluate.dev", "evaluate.test"),
    )
    seen = {each.letters for each in (*learnt, *scored)}
    distinct = {each.letters: each for each in reversed(candidates)}
    fresh = [each for letters, each in reversed(distinct.items()) if letters not in seen]
    if not fresh:
        raise InputError("all of its sentences are annotated already", "Give other text.", text)
    parsed, _, confidences = _analysed(model, [*fresh, *learnt])
    assert confidences is not None
    is_done = np.arange(len(parsed)) >= len(fresh)
    chosen = [fresh[place] for place in most_useful(parsed, confidences, is_done, budget)]
    if not chosen:
        cause = f"its shortest sentence has {parsed.lengths[~is_done].min()} words"
        raise InputError(cause, "Raise --words.", text)
    analysis = _analysed(_better_model(run, model), chosen)
    log(f"chose {len(chosen):,} of {len(fresh):,} sentences, with {analysis.trees.words:,} words")
    names = _unique_names(chosen, [*learnt, *scored], run.metrics["config"]["target"])
    chosen = _with_translations(run, chosen)
    comments = list(map(_comments, chosen, names, analysis.trees, _doubtful(analysis)))
    return format_tokens(analysis, TokenBatch.of([each.tokens for each in chosen]), None, comments)


def _analysed(model: Model, sentences: Sequence[RawSentence]) -> Analysis:
    words = TokenBatch.of([each.tokens for each in sentences]).sentences()
    return analysed(model, words, confidence=True)


def _better_model(run: FinishedRun, perceptron: Model) -> Model:
    """The encoder is too slow for the whole text, but leaves less to correct."""
    if not exists(file := join(run.folder, ENCODER_MODEL)):
        return perceptron
    try:
        return load_model(file)
    except InputError as error:
        say(f"warning: parsing with parser.model, since {error.cause}")
        return perceptron


def _annotated(run: FinishedRun, *keys: str) -> list[RawSentence]:
    """The sentences that have any tag or arc."""
    found: list[RawSentence] = []
    for file in run.annotated_files(*keys):
        for document, sentences, kept in read_annotated(file):
            kept &= ~unedited(document, sentences)
            found += compress(candidates_in(document), kept[sentences.lengths > 0])
    return found


def _unique_names(
    chosen: Sequence[RawSentence], others: Sequence[RawSentence], language: str
) -> list[str]:
    """A sentence keeps its own if it can. Else its text names it, so rounds can be joined."""
    uses = Counter(each.name for each in (*chosen, *others))
    return [
        each.name
        if each.name and uses[each.name] == 1
        else f"{language}-{sha256(each.letters.encode()).hexdigest()[:10]}"
        for each in chosen
    ]


def _with_translations(run: FinishedRun, chosen: Sequence[RawSentence]) -> list[RawSentence]:
    """A sentence that is in the run's corpus gets its verse's reference and translation."""
    found, translations = list(chosen), Translations(run)
    wanted = {n: (each.letters, metadata_of(each.comments)) for n, each in enumerate(chosen)}
    for row in (row for verses in run.verses() for row in verses.to_pylist()):
        verse = letters_of([Token(row["text"], ())])
        for place, (letters, own) in list(wanted.items()):
            is_sure = letters == verse or len(letters) >= _UNMISTAKABLE
            is_named = own.get("reference") == row["reference"]
            if letters in verse and (is_named or (is_sure and "reference" not in own)):
                (translation,) = translations.of(np.array([row["sentence_id"]]))
                lines = comment_lines({"reference": row["reference"]} | translation | own)
                found[place] = chosen[place]._replace(comments=lines.split("\n")[:-1])
                del wanted[place]
    return found


def _doubtful(analysis: Analysis) -> Iterator[Bools]:
    assert analysis.confidences is not None
    flags = (analysis.confidences < _DOUBTFUL) & ~is_punctuation(analysis.trees)
    return (flags[start:end] for start, end in pairwise(analysis.trees.offsets))


def _comments(sentence: RawSentence, name: str, tree: Sentence, doubtful: Bools) -> str:
    lines = [f"# sent_id = {name}", f"# text = {text_of(sentence.tokens)}", *sentence.comments]
    lines.append(f"# {UNCHECKED} = {digest_of(tree)}")
    if doubtful.any():
        lines.append(f"# highlight tokens = {' '.join(map(str, np.flatnonzero(doubtful) + 1))}")
    return "".join(f"{line}\n" for line in lines)
