"""The rules from the user's spelling to the corpus's, and their text and annotation respelt.

The tagger and parser learn in the corpus's spelling, so its published tables stay as written.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from typing import Any

from xproj.base.arrays import Stored
from xproj.base.progress import warn
from xproj.config.sections.spelling import Spelling
from xproj.formats.contracts.tokens import TOKENS, token_rows
from xproj.formats.model_file import read_parts
from xproj.formats.tables.table import Rows, Table
from xproj.pipeline.corpus.parallel import Parallel
from xproj.pipeline.corpus.samples import sample_of
from xproj.pipeline.inputs.annotation import Annotation
from xproj.pipeline.models.files import ModelFile, learnt_part
from xproj.pipeline.store import Store
from xproj.spelling.learning import given_rules, learn_rules
from xproj.spelling.lexicon import WordCounts, form_counts
from xproj.spelling.rules import LetterRule
from xproj.spelling.speller import MOST_STRANGE, Speller
from xproj.tagger.listed import TagList
from xproj.trees.sentences import Sentences

_CORPUS_WORDS, _TEXT_WORDS, _LEAST_WORDS = 500_000, 200_000, 50
_EXAMPLES = 20


def with_spelling(store: Store, settings: Spelling, parallel: Parallel) -> Parallel:
    """With a speller, and the monolingual text respelt by it."""
    written = parallel.monolingual
    speller = _speller(store, settings, parallel, "monolingual", written)
    parallel = replace(parallel, speller=speller, monolingual_as_written=written)
    if not (written and speller_in(speller).rules):
        return parallel

    def rows() -> Iterator[Rows]:
        for shard in written.only("forms").corpus():
            yield token_rows(speller_in(speller).respelt(shard.load()))

    respelt = store.table("respell", TOKENS, rows, text=written, speller=speller)
    return replace(parallel, monolingual=respelt)


def with_annotation_respelt(
    store: Store, settings: Spelling, parallel: Parallel, annotation: Annotation
) -> tuple[Parallel, Annotation]:
    """The sample teaches the spelling only if nothing else did, so that a longer one reuses what
    was learnt from the monolingual text."""
    if (file := parallel.speller) is None:
        if settings.rules:
            warn("[spelling] is not used, since the target has tagged text of its own")
        return parallel, annotation
    if (sample := annotation.sample) and not speller_in(file).rules:
        words = Sentences.of_columns(
            sample.trees.ids, sample.trees.offsets, forms=sample.trees.forms
        )
        file = _speller(store, settings, parallel, "sample", parallel.monolingual, words)
    speller = speller_in(file)

    def respelt(listed: TagList) -> TagList:
        return TagList.of((speller.respell(word), tag) for word, tag in listed.pairs())

    return replace(parallel, speller=file), annotation._replace(
        sample=sample and sample._replace(trees=speller.respelt(sample.trees)),
        listed=respelt(annotation.listed),
        stems=respelt(annotation.stems),
    )


def spelling_facts(parallel: Parallel) -> dict[str, Any]:
    """For metrics.json: each rule with how often it applies, and the commonest words changed."""
    if not (parallel.speller and (speller := speller_in(parallel.speller)).rules):
        return {}
    forms = (form for form, _ in Counter(speller.text).most_common())
    changed = ((form, read) for form in forms if (read := speller.respell(form)) != form)
    rules = {str(rule): round(min(share, 1), 2) for rule, share in speller.rules.items()}
    return {"spelling": {"rules": rules, "examples": list(map(list, islice(changed, _EXAMPLES)))}}


@lru_cache(maxsize=2)
def speller_in(file: ModelFile) -> Speller:
    return Speller.from_stored(read_parts(file.path)["speller"])


def _speller(
    store: Store,
    settings: Spelling,
    parallel: Parallel,
    name: str,
    text: Table | None,
    sample: Sentences | None = None,
) -> ModelFile:
    corpus, given = parallel.words, settings.rules

    def learn() -> Stored:
        known = form_counts(sample_of(corpus, _CORPUS_WORDS).forms)
        own = form_counts(sample_of(text, _TEXT_WORDS).forms) if text else Counter[str]()
        teacher = own if sample is None else form_counts(sample.forms)
        if given is None:
            rules = learn_rules(WordCounts(teacher), WordCounts(known))
        else:
            rules = given_rules(list(dict.fromkeys(map(LetterRule.parse, given))))
        share = Speller(rules, known).strange_share(teacher)
        if share > MOST_STRANGE and teacher.total() >= _LEAST_WORDS and sample is None:
            warn(
                f"{share:.0%} of the words of [monolingual] are unknown to the parallel text, so "
                "expect poor trees. If its spelling differs, give `rules` under [spelling]; if "
                "its words do, annotate some with `xproj suggest`"
            )
        return Speller(rules, known, own | teacher).to_stored()

    inputs = {"corpus": corpus, "text": text, "sample": sample, "rules": given}
    return learnt_part(store, "speller", name, learn, "spelling", **inputs)
