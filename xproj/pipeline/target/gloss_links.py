"""Correct the aligner's links by the glosses of interlinear texts, in every corpus."""

from collections import defaultdict
from collections.abc import Mapping

import pyarrow as pa
import pyarrow.compute as pc

from xproj.alignment.glosses import Glossary, gloss_words, with_gloss_links
from xproj.base.languages import closest_name
from xproj.config.root import Config
from xproj.formats.contracts.alignments import ALIGNMENTS, link_rows, links_of
from xproj.formats.interlinear.phrases import Word
from xproj.formats.tables.table import Table
from xproj.pipeline.corpus.parallel import Linked
from xproj.pipeline.inputs.interlinear import analysed_words
from xproj.pipeline.store import Store
from xproj.shards.tasks import Output
from xproj.tagger.listed import headwords


def with_glosses(
    store: Store,
    config: Config,
    links: Mapping[str, Linked],
    trees: Mapping[str, Table],
    words: Table,
) -> dict[str, Linked]:
    files, corrected = analysed_words(config), dict(links)
    for code, (table, flipped) in links.items():
        own = {path for each in config.bitext for path in each.files.get(code, ())}
        if glossary := _glossary(files, code, own):
            tables = {
                "links": table,
                "source": trees[code].only("forms"),
                "target": words.only("forms"),
            }
            stage = store.sharded(
                f"gloss-links-{code}", _corrected, tables, glossary=glossary, flipped=flipped
            )
            corrected[code] = Linked(stage.table(ALIGNMENTS), flipped)
    return corrected


def _glossary(files: Mapping[str, list[Word]], source: str, its_files: set[str]) -> Glossary:
    """A gloss of no stated language is in that of its text's translation."""
    glossary = defaultdict[str, dict[str, None]](dict)
    for path, words in files.items():
        codes = {code for word in words for code in word.glosses}
        code = closest_name(source, sorted(filter(None, codes))) or (
            "" if path in its_files else None
        )
        for word in (word for word in words if code in word.glosses):
            glossary[word.form] |= dict.fromkeys(gloss_words(word.glosses[code or ""]))
    return {form: list(glosses) for form, glosses in glossary.items() if glosses}


def _corrected(rows: dict[str, pa.Table], glossary: Glossary, flipped: bool) -> Output:
    source, target = (_headwords(rows[side]["forms"]) for side in ("source", "target"))
    directions = [
        with_gloss_links(each, source, target, glossary)
        for each in links_of(rows["links"], flipped)
    ]
    ids = rows["links"]["sentence_id"].combine_chunks()
    return Output(
        {ALIGNMENTS: link_rows(ids, *(d.flipped() if flipped else d for d in directions))}
    )


def _headwords(forms: pa.ChunkedArray) -> list[list[str]]:
    lists = forms.combine_chunks()
    folded = iter(headwords(lists.flatten()).to_pylist())
    lengths = pc.list_value_length(lists).fill_null(0).to_pylist()
    return [[next(folded) for _ in range(length)] for length in lengths]
