"""The model that a run publishes: its parser, with the other parts and its provenance."""

from pathlib import PurePath
from typing import Any

from xproj.config.root import Config
from xproj.config.usage import training_inputs
from xproj.model.model import Model, load_model
from xproj.pipeline.inputs.checks import require_tag_set
from xproj.pipeline.inputs.sample import sample_by_file
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.output.metrics import sentence_counts
from xproj.pipeline.run import Run
from xproj.pipeline.stages.analyser import gold_analyser
from xproj.pipeline.stages.tagger import learnt_tagger
from xproj.pipeline.stages.tokeniser import learnt_tokeniser
from xproj.spark.models import tagger_in, tokeniser_in
from xproj.trees.morphology import Analysis


def final_model(run: Run, outcome: Outcome) -> Model:
    """The tagger and tokeniser are the method's or the corpus's; else learnt from [tagger]; else
    those of a saved model of the target that the run built on."""
    config, parallel = run.config, outcome.projected and outcome.projected.parallel
    tagger_file = outcome.tagger or (parallel and parallel.tagger)
    tokeniser_file = outcome.tokeniser or (parallel and parallel.tokeniser)
    tagger = tagger_in(tagger_file) if tagger_file else None
    tokeniser = tokeniser_in(tokeniser_file) if tokeniser_file else None
    if tagger is None and config.tagger.train:
        tagger = tagger_in(learnt_tagger(run, config.target))
        require_tag_set(tagger.tag_set, outcome.parser.tag_set, config.tagger.train[0])
    if tokeniser is None and config.tagger.train:
        tokeniser = tokeniser_in(learnt_tokeniser(run, config.target))
    analyser = outcome.analyser
    if analyser is None:
        parts = sample_by_file(run, False) if "sample.train" in training_inputs(config) else ()
        sample = Analysis.concat([part for _, part in parts])
        analyser = gold_analyser(run, sample, tagger_file or None)
    for saved in map(load_model, training_inputs(config).get("transfer.parsers", ())):
        tagger, tokeniser = tagger or saved.tagger, tokeniser or saved.tokeniser
        analyser = analyser if analyser.predicts else saved.analyser
    info = {"language": config.target, "recipe": config.recipe, "sources": list(config.sources)}
    data = _provenance(config) | sentence_counts(outcome.projected)
    if (made := outcome.on_encoder) and made.facts["weight"]:
        data["encoder"] = PurePath(made.encoder.identity.name).name
    return Model(outcome.parser, tagger, tokeniser, {**info, "training_data": data}, analyser)


def _provenance(config: Config) -> dict[str, Any]:
    """Files by their names alone, since a model is passed on."""
    inputs = training_inputs(config)
    names = {key: [PurePath(file).name for file in files] for key, files in inputs.items()}
    tagged = ("tagger.train", f"annotated.{config.target}", "sample.train", "wordlist.file")
    models = {
        f"{key}: {PurePath(file).name}": load_model(file).info.get("training_data")
        for key, files in inputs.items()
        for file in files
        if key.startswith(("models.", "transfer.parsers"))
    }
    return {
        "files": sorted({name for each in names.values() for name in each}),
        "inputs": names,
        "target_tags": [name for key in tagged for name in names.get(key, ())],
        "models": models,
    }
