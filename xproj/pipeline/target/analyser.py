"""The target's lemmas and features: from gold text that has them, or else from the sources."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from xproj.base.arrays import Stored
from xproj.morphology.analyser import Analyser, train_analyser
from xproj.morphology.features import NONE, FeatureTagger, train_features
from xproj.pipeline.corpus.parallel import Parallel
from xproj.pipeline.corpus.samples import linked_sample
from xproj.pipeline.inputs.treebanks import read_inflected
from xproj.pipeline.models.files import ModelFile, analyser_in, learnt_part, tagger_in
from xproj.pipeline.sources.prepared import Sources
from xproj.pipeline.store import Store
from xproj.projection.features import agreed_features, feature_votes
from xproj.trees.morphology import Analysis
from xproj.trees.sentences import Sentences

_CORPUS_SENTENCES, _GOLD_WORDS = 4000, 1_000_000


def gold_analyser(
    store: Store, sample: Analysis | None, tagged_text: Sequence[str], tagger: ModelFile | None
) -> Analyser:
    """`tagger` fills in any missing tags."""
    parts = [*filter(None, [sample]), read_inflected(tagged_text, _GOLD_WORDS)]
    if (gold := Analysis.concat(parts)).morphology.is_empty:
        return Analyser()
    tagger = tagger if gold.trees.tags.null_count else None

    def learn() -> Stored:
        filler = tagger_in(tagger) if tagger else None
        return train_analyser(gold.trees, gold.morphology, filler).to_stored()

    return analyser_in(learnt_part(store, "analyser", "gold", learn, gold=gold, tagger=tagger))


def projected_features(
    store: Store,
    parallel: Parallel,
    sources: Sources,
    tagger: ModelFile,
    weights: Mapping[str, float],
) -> FeatureTagger | None:
    """None if no source has features, or if they agree on none."""
    theirs = {c: file for c in parallel.sources if c in sources and (file := sources[c].analyser)}

    def learn() -> Stored:
        taggers = {c: each for c, file in theirs.items() if (each := analyser_in(file).features)}
        inflected = replace(parallel, links={code: parallel.links[code] for code in taggers})
        texts, votes = list[Sentences](), []
        for words, sides in linked_sample(inflected, _CORPUS_SENTENCES, True) if taggers else ():
            first, tagged = sum(each.words for each in texts), tagger_in(tagger).tag(words)
            texts.append(tagged)
            for code, source in sides.items():
                features = taggers[code].features(source.sentences)
                votes.append(feature_votes(tagged, first, source, features, weights[code]))
        text = Sentences.concat(texts)
        if not votes or not any((agreed := agreed_features(text, votes)).to_pylist()):
            return Analyser().to_stored()
        # A word of which little was heard has none, so that the tagger seldom guesses.
        return Analyser(train_features(text, agreed.fill_null(NONE))).to_stored()

    inputs = {**parallel.aligned, "tagger": tagger, "analysers": theirs, "weights": weights}
    return analyser_in(learnt_part(store, "analyser", "projected", learn, **inputs)).features
