"""The target's lemmas and features: from gold text that has them, or else from the sources."""

from collections.abc import Mapping

from xproj.base.arrays import Stored
from xproj.formats.model_file import read_parts
from xproj.morphology.analyser import Analyser, train_analyser
from xproj.morphology.features import FeatureTagger, train_features
from xproj.pipeline.inputs.corpus_samples import linked_sample
from xproj.pipeline.inputs.languages import saved_model
from xproj.pipeline.inputs.treebanks import read_inflected
from xproj.pipeline.parallel import Parallel
from xproj.pipeline.run import Run
from xproj.pipeline.stages.model_part import learnt_part
from xproj.projection.features import agreed_features, feature_votes
from xproj.spark.models import ModelFile, tagger_in
from xproj.trees.morphology import Analysis, Morphology
from xproj.trees.sentences import Sentences

_CORPUS_SENTENCES, _SOURCE_WORDS, _GOLD_WORDS = 4000, 50_000, 1_000_000


def gold_analyser(run: Run, sample: Analysis | None, tagger: ModelFile | None) -> Analyser:
    """From the sample and the target's tagged text. `tagger` fills in any missing tags."""
    parts = [sample] if sample else []
    parts.append(read_inflected(run.config.tagger.train, _GOLD_WORDS))
    if (gold := Analysis.concat(parts)).morphology.is_empty:
        return Analyser()
    tagger = tagger if gold.trees.tags.null_count else None

    def learn() -> Stored:
        filler = tagger_in(tagger) if tagger else None
        return train_analyser(gold.trees, gold.morphology, filler).to_stored()

    return _analyser_in(learnt_part(run, "analyser", "gold", learn, gold=gold, tagger=tagger))


def projected_features(
    run: Run, parallel: Parallel, tagger: ModelFile, weights: Mapping[str, float]
) -> FeatureTagger | None:
    """None if no source has features, or if they agree on none."""
    theirs = {code: _source_analyser(run, code) for code in parallel.sources}

    def learn() -> Stored:
        taggers = {
            code: each for code, file in theirs.items() if (each := _analyser_in(file).features)
        }
        links = {code: parallel.links[code] for code in taggers}
        sample = linked_sample(parallel.texts[0], parallel.sources, links, _CORPUS_SENTENCES, True)
        texts, votes = list[Sentences](), []
        for words, sources in sample if taggers else ():
            first, tagged = sum(each.words for each in texts), tagger_in(tagger).tag(words)
            texts.append(tagged)
            for code, source in sources.items():
                features = taggers[code].features(source.sentences)
                votes.append(feature_votes(tagged, first, source, features, weights[code]))
        text = Sentences.concat(texts)
        if not votes or not any((agreed := agreed_features(text, votes)).to_pylist()):
            return Analyser().to_stored()
        return Analyser(train_features(text, agreed)).to_stored()

    inputs = {"text": parallel.texts[0], "sources": parallel.sources, "links": parallel.links}
    models = {"tagger": tagger, "analysers": theirs, "weights": weights}
    return _analyser_in(
        learnt_part(run, "analyser", "projected", learn, **inputs, **models)
    ).features


def _analyser_in(file: ModelFile) -> Analyser:
    parts = read_parts(file.path)
    return Analyser.from_stored(parts["analyser"]) if "analyser" in parts else Analyser()


def _source_analyser(run: Run, code: str) -> ModelFile:
    if saved := saved_model(run.config, code):
        return ModelFile(saved, run.fingerprints.of(saved))
    files = run.config.treebanks.get(code, ())

    def learn() -> Stored:
        tagged, morphology, _ = read_inflected(files, _SOURCE_WORDS)
        only_features = Morphology.unknown(tagged.words)._replace(features=morphology.features)
        return train_analyser(tagged, only_features, None).to_stored()

    return learnt_part(run, "analyser", code, learn, treebank=files)
