"""Faults of a raw-text run that show before any long work."""

from collections import Counter
from collections.abc import Mapping
from itertools import combinations

from xproj.base.errors import InputError
from xproj.base.progress import say
from xproj.config.bitext import Bitext
from xproj.config.root import Config
from xproj.formats.contracts.sentences import SENTENCES, side_of
from xproj.formats.tables.foreign import is_parquet
from xproj.formats.treebanks.conllu import load_conllu
from xproj.model.model import load_model
from xproj.pipeline.corpus.annotated import Sides
from xproj.pipeline.engine.cache import Stage
from xproj.pipeline.inputs.checks import checked_tag_set, tag_counts
from xproj.pipeline.inputs.languages import raw_sources, saved_model, training_files
from xproj.pipeline.run import Run
from xproj.spark.ingest import Ingested
from xproj.spark.models import ModelFile, tokeniser_in
from xproj.tokeniser.tokens import folded
from xproj.trees.sentences import UNKNOWN
from xproj.trees.tags import TAG_SET_NAMES, TagSet

# How much more like a language another side must look than its own, by frequent words.
_SURELY_SWAPPED, _PERHAPS_SWAPPED = 0.2, 0.05


def check_languages(run: Run) -> None:
    config, target = run.config, run.config.target
    given = dict.fromkeys(language for bitext in config.bitext for language in bitext.files)
    for language in (target, *raw_sources(config)):
        if language not in given:
            cause = f"no [[bitext]] has {language}; they have {', '.join(given)}"
            raise InputError(cause, "Add its text, or correct `target` and `sources`.")
    for source in raw_sources(config):
        if bool(config.treebanks.get(source)) == (source in config.models):
            cause = f"{source} is a source, so needs one of a treebank and a saved model"
            raise InputError(cause, f'Put {source} = "FILE" under either [treebanks] or [models].')
    if target in config.treebanks and not config.tagger.train:
        say(f"{target} is the target, so its treebank is not read; [tagger] can learn its tags")


def check_rows_match(config: Config, annotated: Sides, rows: int) -> None:
    """With no annotated target, a source's sentence N goes with row N of the first [[bitext]]."""
    target, first = config.target, config.bitext[0]
    for source, side in annotated.items():
        file = config.annotated[source][0]
        if target not in first.files or not first.is_tokenized(target):
            cause = f"the links of {source} count the words of {target}, which are not given"
            cure = (
                f"Add {target} to [annotated], or set `tokenized` for it in the first [[bitext]]."
            )
            raise InputError(cause, cure, file)
        if side.facts.sentences != rows and not is_parquet(file):
            cause = f"there are {side.facts.sentences:,} sentences here, but {rows:,} rows of text"
            raise InputError(
                cause, "Sentence N must translate row N of the first [[bitext]].", file
            )


def common_tag_set(config: Config, annotated: Sides) -> TagSet | None:
    """The tag set of every treebank, model and tagged text, which must be the same."""
    languages = [*raw_sources(config), *([config.target] if config.tagger.train else [])]
    sets = [_tag_set(config, code) for code in languages]
    for code, side in annotated.items():
        file = config.annotated[code][0]
        sets.append((checked_tag_set(side.facts.tags, file), file))
    known = [(tag_set, file) for tag_set, file in sets if tag_set]
    for (one, one_file), (other, other_file) in combinations(known, 2):
        if one != other:
            cause = f"this has {TAG_SET_NAMES[other]}, but {one_file} has {TAG_SET_NAMES[one]}"
            cure = "Use one tag set throughout. Without [tagger], the target gets the sources' set."
            raise InputError(cause, cure, other_file)
    return known[0][0] if known else None


def check_sides(
    run: Run, bitext: Bitext, corpus: Stage[Ingested], models: Mapping[str, ModelFile]
) -> None:
    """That no side of the corpus looks more like a language than the side named for it."""
    opening = next(rows for rows in corpus.table(SENTENCES).batches() if len(rows))
    texts = {
        code: " ".join(side_of(opening, code, "texts")[1].to_pylist()) for code in bitext.files
    }
    chunks = {code: Counter(folded(text).split()) for code, text in texts.items()}
    for language in (code for code in texts if code in models and texts[code]):
        tokeniser = tokeniser_in(models[language])
        shares = {code: tokeniser.familiarity(own) for code, own in chunks.items()}
        likest = max(shares, key=shares.__getitem__)
        cause = (
            f"the sides look swapped: {language}'s commonest words make {shares[likest]:.0%} of "
            f"the text given for {likest}, but {shares[language]:.0%} of that given for {language}"
        )
        cure = f"Exchange {language} and {likest} in that [[bitext]]."
        fault = InputError(cause, cure, bitext.files[language][0])
        if shares[likest] - shares[language] > _SURELY_SWAPPED:
            raise fault
        if shares[likest] - shares[language] > _PERHAPS_SWAPPED:
            run.warn(str(fault))


def _tag_set(config: Config, language: str) -> tuple[TagSet | None, str]:
    if saved := saved_model(config, language):
        model = load_model(saved)
        if model.tagger is None:
            cure = "Give a model from `xproj train`, or the treebank under [treebanks]."
            raise InputError("the model has no tagger, so cannot read raw text", cure, saved)
        return model.tagger.tag_set, saved
    files, is_source = training_files(config, language), language != config.target
    sentences = load_conllu(files, trees=is_source)
    if not sentences.words:
        raise InputError("the file has no sentences", "Give CoNLL-U or CoNLL-X.", files[0])
    if is_source and (sentences.heads == UNKNOWN).all():
        cause = f"{language} is a source, but its treebank has no trees"
        raise InputError(cause, "Fill in the HEAD column.", files[0])
    return checked_tag_set(tag_counts(sentences), files[0], gaps=True), files[0]
