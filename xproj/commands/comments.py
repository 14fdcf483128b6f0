"""The comments of a sentence of a run's corpus: its name, reference, text and translation."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from xproj.base.arrays import Ints
from xproj.commands.finished_run import FinishedRun
from xproj.formats.contracts.translation import TRANSLATION
from xproj.formats.storage.files import join
from xproj.formats.tables.table import Table
from xproj.model.provenance import credits
from xproj.report.run_tables import RunTables

Comments = dict[str, str | None]


class Names:
    """Unique `sent_id`s. UD allows neither a space nor a slash in one."""

    def __init__(self) -> None:
        self._uses = Counter[str]()

    def of_row(self, row: Mapping[str, Any]) -> str:
        """The reference and the part. A verse may also have a tree from each source."""
        name = row["reference"] or str(self._uses.total() + 1)
        return self.unique(name + (f"#{row['part']}" if row.get("part") else ""))

    def unique(self, name: str) -> str:
        self._uses[name := "_".join(name.replace("/", "-").split())] += 1
        return name if self._uses[name] == 1 else self.unique(f"{name}~{self._uses[name]}")


class Translations:
    """Of whole verses or lines. A source that came annotated gives its words."""

    def __init__(self, run: FinishedRun) -> None:
        self._table = Table(join(run.folder, TRANSLATION.name), TRANSLATION)
        self._sources = {} if self._table.files else RunTables.of(run.folder, run.metrics).sources

    def of(self, ids: Ints) -> list[Comments]:
        if self._sources:
            code = "en" if "en" in self._sources else next(iter(self._sources))
            forms = self._sources[code].sentences.only("forms").rows_of(ids)["forms"].to_pylist()
            return [{f"text_{code}": " ".join(each)} if each else {} for each in forms]
        rows = self._table.rows_of(np.asarray(ids)).to_pylist()
        return [{f"text_{row['language']}": row["text"]} if row["text"] else {} for row in rows]


def source_comments(info: Mapping[str, Any]) -> Comments:
    """For a file's first sentence."""
    return {f"source.{key}": files for key, files in credits(info).items()}


def comment_lines(comments: Comments) -> str:
    texts = {key: " ".join((text or "").splitlines()).strip() for key, text in comments.items()}
    return "".join(f"# {key} = {text}\n" for key, text in texts.items() if text)
