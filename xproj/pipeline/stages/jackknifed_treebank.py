"""A source's treebank with predicted tags."""

import pyarrow as pa

from xproj.base.notices import Notice, Noticed
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.tables.table import write_table
from xproj.formats.treebanks.conllu import load_conllu
from xproj.pipeline.engine.cache import Stage
from xproj.pipeline.inputs.languages import training_files
from xproj.pipeline.run import Run
from xproj.tagger.training import jackknife
from xproj.trees.projectivity import well_formed


def jackknifed(run: Run, language: str) -> Stage[Noticed]:
    """A source's treebank with predicted tags, as its parser will meet, and without bad trees."""
    files = training_files(run.config, language)

    def build(folder: str) -> Noticed:
        treebank = jackknife(load_conllu(files))
        sound = well_formed(treebank.heads, treebank.offsets)
        write_table(folder, ANNOTATED, [treebank.take(sound).to_arrow()])
        if sound.all():
            return Noticed()
        fault = {"language": language, "reason": "bad_source_tree"}
        rejects = [fault | {"text": " ".join(bad.forms)} for bad in treebank.take(~sound)]
        write_table(folder, REJECTS, [pa.Table.from_pylist(rejects, REJECTS.schema)])
        warning = (
            f"{len(rejects):,} of the {len(treebank):,} trees given for {language} have a cycle "
            f"or a head out of range, and are set aside; the first is sentence {sound.argmin() + 1}"
        )
        return Noticed(notices=[Notice(warning)])

    return run.stage_with(Noticed, f"jackknife-{language}", build, treebank=files)
