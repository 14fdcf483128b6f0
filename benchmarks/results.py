"""Remake the manual's figures: run each benchmark, and write its tables into their page.

    python -m benchmarks.results FOLDER [NAME ...]

A benchmark whose tables are in FOLDER already is not run again, so a stopped night resumes. A page
marks the place of each with `<!-- NAME -->` and `<!-- end -->`.
"""

import argparse
import re
import shlex
import subprocess
import sys
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[1]
PAGES = ("docs/results.md", "benchmarks/papers/README.md")
_CACHE = " --cache FOLDER/cache"  # the sources are prepared once for all that have it
_ATLAS = "accuracy.atlas FOLDER/{}" + _CACHE
_XLM_R = "--keys 'encoder.model=\"FacebookAI/xlm-roberta-base\"'"
_STUDIES = (
    "recipes partial symmetrisation density search source-parser sources gold dummies".split()
)
# In order: some read the jobs that earlier ones left.
BENCHMARKS = {
    "tail": _ATLAS.format("tail --candidates"),
    "panel": _ATLAS.format("panel --set panel"),
    "encoder": _ATLAS.format(f"xlm-r --set panel {_XLM_R} --rows 'LAS on' encoder model"),
    "curve": "accuracy.curve FOLDER/curve" + _CACHE,
    "udt": "accuracy.udt FOLDER/udt",
    "confidence": "fits.confidence FOLDER/panel/languages/{language}/parser.model",
    "validity": "accuracy.validity FOLDER/tail --no-release",
    "splitting": "accuracy.splitting",
    "aligners": "accuracy.aligners",
    "ebible": "cost.ebible FOLDER/ebible" + _CACHE,
    "loop": "cost.ebible FOLDER/loop --release efe191f --targets amk anv apu ata auc azg bch bhl",
    "word-order": "accuracy.word_order FOLDER/ebible/job docs/word-order.svg",
    "parsing": "cost.parsing FOLDER/xlm-r/languages/hu",
    "europarl": "cost.europarl FOLDER/europarl",
    "driver": "cost.driver FOLDER/driver",
    "replication": "papers.replication FOLDER/papers",
    "control": "papers.control",
    **{name: f"papers.studies FOLDER/papers {name}" for name in _STUDIES},
    **{name: f"papers.transfer {name} FOLDER/transfer" for name in ("delex", "wals", "cascade")},
    "bridge": "papers.bridge",
}


def provenance(command: str) -> str:
    def git(*words: str) -> str:
        return subprocess.check_output(["git", *words], cwd=ROOT, text=True).strip()

    if git("status", "--porcelain", "xproj", "conf", "benchmarks/*.py"):
        raise SystemExit("The code has changes that no commit holds. Commit them first.")
    cpuinfo = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    processor = re.sub(r"\(R\)|\(TM\)| Processor", "", named[1]) if named else "unnamed"
    memory = psutil.virtual_memory().total / 2**30
    hardware = f"{psutil.cpu_count()} {processor} cores, {memory:.0f} GB"
    return f"<sub>`{command}`; commit {git('rev-parse', '--short', 'HEAD')}; {hardware}</sub>"


def measured(command: str, folder: Path) -> str:
    stamp = provenance(command.removesuffix(_CACHE))
    module, *words = (word.replace("FOLDER", str(folder)) for word in shlex.split(command))
    run = [sys.executable, "-m", f"benchmarks.{module}", *words]
    return f"{subprocess.check_output(run, cwd=ROOT, text=True).strip()}\n\n{stamp}\n"


def with_tables(page: str, name: str, tables: str) -> str:
    place = re.compile(rf"(?ms)(?<=^<!-- {re.escape(name)} -->\n).*?(?=^<!-- end -->)")
    return place.sub(lambda _: tables, page, count=1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", default=BENCHMARKS, help=", ".join(BENCHMARKS))
    options = parser.parse_args()
    if unknown := set(options.names) - set(BENCHMARKS):
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")
    (folder := options.folder.absolute()).mkdir(parents=True, exist_ok=True)
    failed = []
    for name in options.names:
        try:
            if not (file := folder / f"{name}.md").exists():
                file.write_text(measured(BENCHMARKS[name], folder), "utf-8")
        except subprocess.CalledProcessError:
            failed.append(name)
            continue
        for page in (ROOT / each for each in PAGES):
            text = with_tables(page.read_text("utf-8"), name, file.read_text("utf-8"))
            page.write_text(text, "utf-8")
    if failed:
        raise SystemExit(f"These failed, and keep their old tables: {', '.join(failed)}")


if __name__ == "__main__":
    main()
