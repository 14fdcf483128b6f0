"""The trees of the run's [sample], as their files now have them."""

import re
from collections.abc import Iterator
from itertools import compress

import numpy as np

from xproj.base.arrays import run_totals
from xproj.base.progress import say
from xproj.commands.finished_run import FinishedRun
from xproj.commands.release.tree import CORRECTED, PARTLY, ReleasedTree
from xproj.formats.treebanks.conllu import read_annotated
from xproj.formats.treebanks.document import BLANK, DEPS, MISC, Document
from xproj.formats.treebanks.tokens import letters_of, metadata_of, text_of, tokens_of
from xproj.formats.treebanks.unchecked import UNCHECKED, unedited
from xproj.model.model import Model, analysed
from xproj.trees.morphology import Analysis
from xproj.trees.projectivity import well_formed
from xproj.trees.sentence import CONFIDENCE
from xproj.trees.sentences import ROOT, UNKNOWN, Sentences

_STALE = re.compile(rf"{UNCHECKED}|highlight tokens|new(doc|par)\b|source\.|global\.")
_NODE = re.compile(r"\d+(-\d+)?\t")


def corrected_trees(run: FinishedRun, model: Model) -> dict[str, ReleasedTree]:
    """By their letters. Of a sentence that is there twice, the later tree counts."""
    found: dict[str, ReleasedTree] = {}
    for file in run.annotated_files("sample.train"):
        for document, sentences, kept in read_annotated(file):
            kept &= ~unedited(document, sentences) & (sentences.lengths > 0)
            if (faulty := kept & ~well_formed(sentences.heads, sentences.offsets)).any():
                line = document.line_of(int(sentences.offsets[faulty.argmax()]))
                say(f"warning: {file}, line {line}: the heads make no tree, so they are left out")
            sentences = sentences.only_arcs(np.repeat(~faulty, sentences.lengths))
            trees = compress(_trees(document, sentences, model), kept)
            found |= {each.letters: each for each in trees}
    return found


def _trees(document: Document, given: Sentences, model: Model) -> Iterator[ReleasedTree]:
    """The model fills in what an unfinished tree lacks, and adds nothing to a finished one."""
    gaps = np.asarray(given.tags.is_null()) | np.asarray(given.labels.is_null())
    is_whole = run_totals(gaps | (given.heads == UNKNOWN), given.offsets) == 0
    is_whole &= run_totals(given.heads == ROOT, given.offsets) == 1
    versions = [Analysis.of(given)] * 2
    if not is_whole.all():
        versions[0] = analysed(model, given, document.morphology(), constrained=True)
    blocks = [word_lines(document.with_annotation(*each)) for each in versions]
    for tokens, comments, whole in zip(
        tokens_of(document), document.comments(), is_whole.tolist(), strict=True
    ):
        lines = [next(each) for each in blocks][whole] if tokens else ""
        own = {key: text for key, text in metadata_of(comments).items() if not _STALE.match(key)}
        if (own.get("text") or "").split() != text_of(tokens).split():
            own["text"] = text_of(tokens)
        own["annotation"] = CORRECTED if whole else PARTLY
        yield ReleasedTree(own, lines, letters_of(tokens), sum(len(each.words) for each in tokens))


def word_lines(text: str) -> Iterator[str]:
    """Each sentence's words. A release has no enhanced graph, and an annotator no confidence."""
    for block in text.split("\n\n"):
        rows = [line.split("\t") for line in block.split("\n") if _NODE.match(line)]
        for row in rows:
            notes = (each for each in row[MISC].split("|") if not each.startswith(f"{CONFIDENCE}="))
            row[DEPS], row[MISC] = BLANK, "|".join(notes) or BLANK
        if rows:
            yield "\n".join(map("\t".join, rows))
