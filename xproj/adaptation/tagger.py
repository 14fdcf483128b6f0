"""Fine-tuning a projected tagger on gold tags, and on the uses of listed words."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Floats, Ints, run_totals
from xproj.tagger.crf.features import encode
from xproj.tagger.crf.tagger import CrfTagger
from xproj.tagger.crf.training import Tuning, tune_crf
from xproj.tagger.listed import TagList
from xproj.trees.sentences import Sentences

_NEVER = 1e-6  # the evidence for a tag that is ruled out
_WORDS_TO_SEE, _MIN_EPOCHS, _MAX_EPOCHS = 600_000, 3, 10
_USES_OF_A_LISTED_WORD = 15  # or the commonest would drown the others
_FROM_LIST = Tuning(epochs=1, kept=1, caution=1, unseen_odds=np.inf)


def tuned_on_sample(tagger: CrfTagger, gold: Sentences, kept: float) -> CrfTagger:
    """`kept` scales what the tagger knew. A word with no tag teaches nothing."""
    if gold.tags.null_count == gold.words:
        return tagger
    classes = np.asarray(pc.index_in(gold.tags, pa.array(tagger.tags)).fill_null(-1))
    evidence = np.vstack([np.eye(len(tagger.tags)) + _NEVER, np.ones(len(tagger.tags))])[classes]
    epochs = min(max(_WORDS_TO_SEE // gold.words, _MIN_EPOCHS), _MAX_EPOCHS)
    tuning = Tuning(epochs, kept, caution=0.2, unseen_odds=0.5)
    return tune_crf(_admitting(tagger, gold, classes), gold, evidence, tuning)


def constrained_evidence(
    evidence: Floats, text: Sentences, listed: TagList, tags: tuple[str, ...]
) -> Floats:
    """The links' evidence, less that for tags which the list rules out."""
    is_listed = listed.places(text.forms) >= 0
    left = evidence[is_listed] * listed.allowed(text.forms.filter(is_listed), tags)
    evidence = evidence.copy()
    evidence[is_listed] = left / left.max(axis=1, keepdims=True).clip(1e-30) + _NEVER
    return evidence


def generalised(tagger: CrfTagger, text: Sentences, listed: TagList) -> CrfTagger:
    """It learns to tag the listed words as if it had never met them, from their spelling and
    their neighbours. That carries over to words like them. Then it is bound by the list."""
    places = listed.places(text.forms)
    uses = np.bincount(places + 1)[places + 1]
    taught = (places >= 0) & (
        np.random.default_rng(1).random(text.words) * uses < _USES_OF_A_LISTED_WORD
    )
    evidence = listed.allowed(text.forms, tagger.tags) | ~taught[:, None]
    chosen = run_totals(taught, text.offsets) > 0
    if chosen.any():
        evidence = evidence[np.repeat(chosen, text.lengths)]
        tagger = tune_crf(tagger, text.take(chosen), evidence + _NEVER, _FROM_LIST)
    return replace(tagger, listed=listed)


def _admitting(tagger: CrfTagger, gold: Sentences, classes: Ints) -> CrfTagger:
    """A gold tag overrules Unicode and the word list: a treebank may call `1999.` an adjective."""
    words = encode(gold, tagger.tags, tagger.clusters, tagger.listed)
    allowed = words.allowed[words.of_word]
    barred = np.flatnonzero((classes >= 0) & (allowed >> classes.clip(0) & 1 == 0))
    wider = [
        (gold.forms[word].as_py(), tag)
        for word in barred.tolist()
        for place, tag in enumerate(tagger.tags)
        if place == classes[word] or allowed[word] >> place & 1
    ]
    return replace(tagger, listed=TagList.of([*tagger.listed.pairs(), *wider])) if wider else tagger
