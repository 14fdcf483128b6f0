"""Validate what a job's models write, and weigh UD's rules.

    python -m benchmarks.accuracy.validity JOB [--on dev] [--targets wo gv] [--no-release]

JOB is a folder that benchmarks.accuracy.atlas left. Each gold set is parsed from its text, from its
words, and with its tags and features. The status is 1 if the official validator finds an error.
"""

import argparse
import io
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from udtools.incident import IncidentType
from udtools.state import State
from udtools.validator import Validator

import xproj
from benchmarks.corpora import DATA
from benchmarks.cost.parsing import fastest
from benchmarks.tables import means, print_table
from xproj.commands.finished_run import FinishedRun
from xproj.commands.parse import parse_file
from xproj.commands.release.files import release_files, write_release
from xproj.evaluation.attachment import score
from xproj.formats.treebanks.conllu import load_conllu
from xproj.model.valid_trees import RULES

_WORDS_TO_TIME = 20_000


def validated(pieces: Iterable[str]) -> Counter[str]:
    """How many sentences there are, and how many have an error at level 3."""
    validator, state = Validator(lang="ud", level=3, output=io.StringIO()), State()
    counts, errors = Counter[str](), state.error_counter[IncidentType.ERROR]
    for sentence in "".join(pieces).split("\n\n")[:-1]:
        errors.clear()
        validator.validate_sentence([*sentence.split("\n"), ""], state)
        counts.update(sentences=1, invalid=int(any(errors.values())))
    return counts


def figures(run: Path, gold: Path, release: bool, scratch: Path) -> dict[str, float]:
    model = xproj.load_model(run / "parser.model")
    free = replace(model, info={key: each for key, each in model.info.items() if key != RULES})
    trees, sentences = load_conllu(gold), list(xproj.read_treebank(gold))
    words = trees.without_trees().without_tags()
    text = "".join(f"{each.text}\n" for each in sentences)
    (scratch / "text").write_text(text, "utf-8")
    (scratch / "long").write_text(text * (1 + _WORDS_TO_TIME // words.words), "utf-8")
    (scratch / "words").write_text("".join(f"{' '.join(s.forms)}\n" for s in sentences), "utf-8")
    inputs = (scratch / "text", "lines"), (scratch / "words", "tokens"), (gold, "conllu")
    found, seconds = {}, []
    for name, each in (("without the rules", free), ("with them", model)):
        counts = sum((validated(parse_file(each, *given)) for given in inputs), Counter())
        found[f"invalid {name}, %"] = 100 * counts["invalid"] / counts["sentences"]
        found[f"LAS {name}"] = score(trees, each.annotate(words)).las
        parse = partial(parse_file, each, scratch / "long", "lines")
        seconds.append(fastest(lambda parse=parse: list(parse())))
    found["speed kept, %"] = 100 * seconds[0] / seconds[1]
    if release:
        write_release(finished := FinishedRun.at(str(run)), str(scratch / "UD"))
        files = release_files(finished, str(scratch / "UD")).values()
        counts = validated(Path(file).read_text("utf-8") for file in files)
        found |= {"sentences released": counts["sentences"], "invalid of them": counts["invalid"]}
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("job", type=Path)
    parser.add_argument("--on", choices=("dev", "test"), default="test")
    parser.add_argument("--targets", nargs="+", help="left out: all of the job's")
    parser.add_argument("--no-release", action="store_true", help="validating one is slow")
    options, results = parser.parse_args(), {}
    runs = options.job / "languages"
    for code in options.targets or sorted(each.parent.name for each in runs.glob("*/parser.model")):
        gold = DATA / "atlas" / ("trees" if options.on == "dev" else "test") / f"{code}.conllu.gz"
        with TemporaryDirectory() as scratch:
            results[code] = figures(runs / code, gold, not options.no_release, Path(scratch))
    print_table(means(results), [means(results).values()])
    faults = ("invalid with them, %", "invalid of them")
    raise SystemExit(any(each.get(name) for each in results.values() for name in faults))


if __name__ == "__main__":
    main()
