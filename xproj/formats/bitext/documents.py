"""Documents that translate each other but are not aligned by sentence: split, and then aligned."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
import pyarrow.compute as pc

from xproj.alignment.sentences import Documents, align_documents
from xproj.base.arrays import offsets_of
from xproj.formats.bitext.readers import refuse_markup
from xproj.formats.text.opened import Opened
from xproj.formats.text.paragraphs import read_paragraphs
from xproj.formats.text.units import Unit
from xproj.tokeniser.learning import learn_tokeniser
from xproj.tokeniser.scripts import require_spaces
from xproj.tokeniser.tokens import SOFT_BREAK
from xproj.trees.corpus import evenly
from xproj.trees.sentences import Sentences

MOST_CHARACTERS = 20_000_000  # of one document
_SAMPLE_LINES = 20_000


def aligned_documents(pairs: Sequence[Mapping[str, Opened]]) -> dict[str, list[Unit]]:
    """Each language's sentences. The keys are the first language's matching sentences."""
    (first, pivot), *others = (
        (name, _split(name, [each[name] for each in pairs])) for name in pairs[0]
    )
    sides = {first: [unit._replace(keys=(number,)) for number, unit in enumerate(pivot[1])]}
    for name, (documents, units) in others:
        sides[name] = [
            units[j]._replace(keys=tuple(range(top, bottom)) or ((name, j),))
            for path in align_documents(pivot[0], documents)
            for (top, left), (bottom, right) in pairwise(path.tolist())
            for j in range(left, right)
        ]
    return sides


def _split(language: str, files: Sequence[Opened]) -> tuple[Documents, list[Unit]]:
    texts = [_paragraphs(file) for file in files]
    lines = [line for text in texts for line in text.split("\n") if line.strip()]
    tokeniser = learn_tokeniser(
        language, text=[lines[n] for n in evenly(len(lines), _SAMPLE_LINES)]
    )
    batches, units = [tokeniser.cut(text, split=True) for text in texts], list[Unit]()
    for file, text, batch in zip(files, texts, batches, strict=True):
        require_spaces(text[:10_000], file.path, 1)
        starts = offsets_of(np.array([each.count(SOFT_BREAK) + 1 for each in text.split("\n")])) + 1
        sentences = zip(
            starts[batch.lines].tolist(), batch.running_texts().to_pylist(), strict=True
        )
        units += [Unit(file.name, line, sentence) for line, sentence in sentences]
    if not units:
        raise files[0].fault("there is no sentence here", "Check the file.")
    lengths = np.concatenate(
        [np.asarray(pc.utf8_length(batch.running_texts())) for batch in batches]
    )
    words = Sentences.concat([batch.sentences() for batch in batches])
    return Documents(words, lengths, offsets_of(np.array([len(each) for each in batches]))), units


def _paragraphs(file: Opened) -> str:
    refuse_markup(file)
    paragraphs, size = [], 0
    for paragraph in read_paragraphs(file):
        paragraphs.append(paragraph)
        if (size := size + len(paragraph) + 1) > MOST_CHARACTERS:
            raise file.fault(f"a document may have {MOST_CHARACTERS:,} characters", "Split it.")
    return "\n".join(paragraphs)
