"""Let a dictionary's stems reach their inflected forms in the target's text."""

from collections import Counter
from collections.abc import Sequence

from xproj.formats.tables.table import Table
from xproj.morphology.inflection import inflected_forms
from xproj.pipeline.corpus.samples import sample_of
from xproj.pipeline.inputs.annotation import Annotation
from xproj.pipeline.store import Store
from xproj.tagger.listed import TagList, headwords

_WORDS_OF_A_TEXT, _MOST_FORMS = 1_000_000, 100_000


def with_inflected_forms(
    store: Store, annotation: Annotation, texts: Sequence[Table]
) -> Annotation:
    """A word that is listed itself keeps its own tags."""
    if not (stems := annotation.stems):
        return annotation

    def build(_: str) -> dict[str, list[str]]:
        uses = Counter[str]()
        for text in texts:
            uses.update(headwords(sample_of(text, _WORDS_OF_A_TEXT).forms).to_pylist())
        return inflected_forms(stems.entries, [form for form, _ in uses.most_common(_MOST_FORMS)])

    found = store.stage_with(dict[str, list[str]], "inflect", build, stems=stems, text=texts).facts
    return annotation._replace(listed=TagList({**found, **annotation.listed.entries}))
