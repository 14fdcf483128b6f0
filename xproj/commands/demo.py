"""The tutorial's path on a toy sample: run, ask what to annotate, correct it, run again."""

import re
from collections.abc import Callable
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any

from xproj.base.progress import quietly
from xproj.commands.finished_run import FinishedRun
from xproj.commands.run import run_config
from xproj.commands.suggest_trees import suggested_trees
from xproj.config.loader import load_config
from xproj.formats.storage.files import absolute, atomic_write, join
from xproj.trees.sentences import Sentence

_TRIAL = "Le marin ne cache pas la lampe verte."
_WORDS_TO_CORRECT = 60
_TEXT = re.compile(r"(?m)^# text = .*")


def run_demo(out: str, show: Callable[[str], None]) -> dict[str, Any]:
    """It gives the metrics of the second run."""
    with as_file(files("xproj") / "demo") as sample, quietly():
        show("1. xproj run: a French parser from parallel text and an English treebank.")
        run_config(load_config(sample / "config.toml"), out)
        first = FinishedRun.at(out)
        show(f"   The text has no negation, so it must guess at ne and pas:\n{_trial(first)}")

        show("2. xproj suggest trees: the sentences most worth a speaker's time.")
        asked = suggested_trees(first, _WORDS_TO_CORRECT, str(sample / "untranslated.fr.txt"))
        trees = _corrected(asked, sample / "answers.fr.conllu")
        with atomic_write(corrected := join(absolute(out), "corrected.conllu")) as stream:
            stream.write("".join(trees).encode())
        show(f"   A simulated speaker corrects {len(trees)} trees.\n")

        show("3. xproj run, with those as [sample]. The alignments and the vote are reused.")
        config = load_config(sample / "config.toml", {"sample": {"train": corrected}})
        metrics = run_config(config, out)
        show(_trial(FinishedRun.at(out)))
    return metrics


def _corrected(asked: str, answers: Path) -> list[str]:
    wanted, trees = set(_TEXT.findall(asked)), answers.read_text("utf-8").strip().split("\n\n")
    return [f"{tree}\n\n" for tree in trees if wanted.intersection(_TEXT.findall(tree))]


def _trial(run: FinishedRun) -> str:
    return "".join(map(_table, run.model().parse(_TRIAL)))


def _table(sentence: Sentence) -> str:
    forms, tags, heads, labels = sentence
    assert tags and heads and labels
    width, lines = max(map(len, forms)), []
    for number, (form, tag, head, label) in enumerate(
        zip(forms, tags, heads, labels, strict=True), 1
    ):
        above = f" of {forms[head - 1]}" if head else ""
        lines.append(f"{number:>6}  {form:<{width}}  {tag:<5} {head:>2}  {label}{above}\n")
    return "".join(lines)
