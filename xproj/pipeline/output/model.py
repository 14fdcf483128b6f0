"""The model that a run publishes: its parser, with the other parts and its provenance."""

import hashlib
from pathlib import Path, PurePath
from tempfile import TemporaryDirectory
from typing import Any

from xproj.config.root import Config
from xproj.config.usage import is_read, training_inputs
from xproj.formats.storage.files import join
from xproj.formats.storage.folders import copy_file
from xproj.model.model import Model, load_model
from xproj.model.provenance import licences_of
from xproj.model.valid_trees import rules_for
from xproj.pipeline.inputs.annotation import sample_by_file
from xproj.pipeline.inputs.checks import require_tag_set
from xproj.pipeline.inputs.interlinear import analysed_words
from xproj.pipeline.models.files import ModelFile, tagger_in, tokeniser_in
from xproj.pipeline.models.tagger import learnt_tagger
from xproj.pipeline.output.folder import MODEL
from xproj.pipeline.store import Store
from xproj.pipeline.target.analyser import gold_analyser
from xproj.pipeline.target.outcome import Outcome
from xproj.pipeline.target.spelling import speller_in
from xproj.pipeline.target.words import target_tokeniser
from xproj.spelling.speller import Speller
from xproj.trees.morphology import Analysis


def final_model(store: Store, config: Config, outcome: Outcome) -> Model:
    """The tagger and tokeniser are the method's or the corpus's; else learnt from [tagger]; else
    those of a saved model of the target that the run built on."""
    parallel, tagged_text = outcome.projected and outcome.projected.parallel, config.tagger.train
    tagger_file = outcome.tagger or (parallel and parallel.tagger)
    tokeniser_file = outcome.tokeniser or (parallel and parallel.tokeniser)
    tagger = tagger_in(tagger_file) if tagger_file else None
    tokeniser = tokeniser_in(tokeniser_file) if tokeniser_file else None
    if tagger is None and tagged_text:
        tagger = tagger_in(learnt_tagger(store, config.target, tagged_text))
        require_tag_set(tagger.tag_set, outcome.parser.tag_set, tagged_text[0])
    if tokeniser is None and tagged_text:
        tokeniser = tokeniser_in(target_tokeniser(store, config, None))
    analyser, inputs = outcome.analyser, dict(sorted(training_inputs(config).items()))
    if analyser is None:
        parts = sample_by_file(config.sample, False) if "sample.train" in inputs else ()
        sample = Analysis.concat([part.analysis for part in parts])
        analyser = gold_analyser(store, sample, tagged_text, tagger_file or None)
    for saved in map(load_model, inputs.get("transfer.parsers", ())):
        tagger, tokeniser = tagger or saved.tagger, tokeniser or saved.tokeniser
        analyser = analyser if analyser.predicts else saved.analyser
    info: dict[str, Any] = {"language": config.target, "recipe": config.recipe}
    data = _provenance(inputs, config) | outcome.counts
    if (made := outcome.on_encoder) and made.facts["weight"]:
        data["encoder"] = PurePath(made.encoder.identity.name).name
    speller = speller_in(parallel.speller) if parallel and parallel.speller else Speller()
    info |= {"sources": list(config.sources), "training_data": data} | rules_for(outcome.parser)
    info |= licences_of(file for files in inputs.values() for file in files)
    return Model(outcome.parser, tagger, tokeniser, info, analyser, speller)


def saved_model(store: Store, model: Model) -> ModelFile:
    """In the store, where workers can read it, under a digest of its own bytes."""
    with TemporaryDirectory(prefix="xproj-") as folder:
        model.save(file := Path(folder, MODEL))
        digest = hashlib.sha256(file.read_bytes()).hexdigest()
        stage = store.stage("model", lambda to: copy_file(file, join(to, MODEL)), model=digest)
    return ModelFile(stage.path(MODEL), stage.key)


def _provenance(inputs: dict[str, list[str]], config: Config) -> dict[str, Any]:
    """Files by their names alone, since a model is passed on."""
    names = {key: [PurePath(file).name for file in files] for key, files in inputs.items()}
    tagged = ("tagger.train", f"annotated.{config.target}", "sample.train", "wordlist.file")
    texts = analysed_words(config) if is_read(config, "wordlist") else {}
    glossed = [PurePath(file).name for file in texts if any(w.category for w in texts[file])]
    models = {
        f"{key}: {PurePath(file).name}": load_model(file).info.get("training_data")
        for key, files in inputs.items()
        for file in files
        if key.startswith(("models.", "transfer.parsers"))
    }
    return {
        "files": sorted({name for each in names.values() for name in each}),
        "inputs": names,
        "target_tags": [name for key in tagged for name in names.get(key, ())] + glossed,
        "models": models,
    }
