"""Delexicalised transfer (Zeman and Resnik 2008); several sources vote by KLcpos3 weights."""

from xproj.base.errors import InputError
from xproj.ensembles.combined import vote_of
from xproj.pipeline.outcome import Outcome
from xproj.pipeline.run import Run
from xproj.pipeline.stages.delexicalised_parsers import transfer_parsers


def learn(run: Run) -> Outcome:
    transferred = transfer_parsers(run)
    if not transferred.voters:
        raise InputError("there is no source to learn from", "Add one under [treebanks].")
    return Outcome(vote_of(transferred.voters), facts=transferred.facts)
