"""What a little annotation buys on the tail, from raw text. See docs/annotating.md.

    python -m benchmarks.curve FOLDER [SETTING ...] [--targets wo gv] [--cache DIR] [--keys TOML]

A simulated annotator answers from the atlas's `trees/`. Each of the first three is one job:
    none        no annotation
    words-N     the N words that `xproj suggest words` picks from the annotator's text
    trees-N     N trees, evenly spaced; all of them, if there are fewer
    alone-N     `xproj train` on those same trees
    udpipe-N    UDPipe 1 on those same trees
"""

import argparse
import json
import tomllib
from functools import cache
from pathlib import Path
from statistics import mean

from ufal import udpipe

import xproj
from benchmarks import udpipe_peer
from benchmarks.annotation import Annotator
from benchmarks.atlas import DATA, TAIL, config_keys
from xproj.commands.eval import score_files
from xproj.commands.finished_run import FinishedRun
from xproj.commands.parse import parse_file
from xproj.commands.suggest_words import suggested_words
from xproj.config.recipes import merged

SETTINGS = (
    *("none", "words-100"),
    *(f"{kind}-{size}" for kind in ("trees", "alone", "udpipe") for size in (20, 100)),
)
# Its default of 100 takes minutes for each model, however few the trees.
_UDPIPE_TOKENISER = "epochs=20"


class Curve:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options, self.folder = options, options.folder.absolute()
        self.job = cache(self._job)

    def answers(self, setting: str, target: str) -> Path:
        annotator = Annotator(DATA / f"atlas/trees/{target}.conllu.gz")
        kind, _, size = setting.partition("-")
        if kind == "words":
            first = FinishedRun.at(str(self.job("none") / target))
            text = annotator.filled_in(suggested_words(first, int(size), str(annotator.pool)))
        else:
            text = annotator.spaced(int(size))
        (file := self.folder / "given" / f"{setting}.{target}").parent.mkdir(
            parents=True, exist_ok=True
        )
        file.write_text(text, "utf-8")
        return file

    def _job(self, setting: str) -> Path:
        options, given = self.options, self.folder / "given" / f"{setting}.{{language}}"
        keys = merged(config_keys("tail", "test", options.candidates), tomllib.loads(options.keys))
        keys["targets"] = options.targets
        del keys["evaluate"]
        if setting != "none":
            for target in options.targets:
                self.answers(setting, target)
            is_list = setting.startswith("words")
            keys |= {"wordlist": {"file": given}} if is_list else {"sample": {"train": given}}
        stages = options.cache or self.folder / "cache"
        if errors := xproj.run(
            keys, self.folder / setting, cache=stages, master=options.master
        ).errors:
            raise SystemExit(f"{setting}: {errors}")
        return self.folder / setting / "languages"

    def parsed(self, setting: str, target: str, text: Path) -> str:
        if setting.startswith("udpipe"):
            trees = udpipe_peer.whole(self.answers(setting, target).read_text("utf-8"))
            if not (file := self.folder / f"{setting}.{target}.udpipe").exists():
                file.write_bytes(udpipe_peer.train(trees, "", "", _UDPIPE_TOKENISER))
            peer = udpipe.Model.load(str(file))
            pipeline = udpipe.Pipeline(peer, "tokenizer=presegmented", "", "", "conllu")
            return pipeline.process(text.read_text("utf-8"))
        if setting.startswith("alone"):
            model = xproj.train(self.answers(setting, target), language=target)
        else:
            model = xproj.load_model(self.job(setting) / target / "parser.model")
        return "".join(parse_file(model, text, "lines"))

    def figures(self, setting: str, target: str) -> dict[str, float]:
        gold = DATA / f"atlas/test/{target}.conllu.gz"
        text, system = self.folder / "text.txt", self.folder / "parsed.conllu"
        self.folder.mkdir(parents=True, exist_ok=True)
        text.write_text("".join(f"{each.text}\n" for each in xproj.read_treebank(gold)), "utf-8")
        system.write_text(self.parsed(setting, target, text), "utf-8")
        scores = score_files(gold, system, False)
        figures = {"LAS": scores["las"], "word F1": scores["word_f1"]}
        if setting.startswith("trees"):
            metrics = json.loads((self.job(setting) / target / "metrics.json").read_text("utf-8"))
            figures["cross-validated LAS"] = metrics["sample"]["cross_validation"]["after"]["las"]
        return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("settings", nargs="*", default=SETTINGS)
    parser.add_argument("--targets", nargs="+", default=list(TAIL))
    parser.add_argument("--candidates", action="store_true", help="the atlas, and not the nine")
    parser.add_argument("--keys", default="", help="more config keys, as TOML")
    parser.add_argument("--cache", type=Path, help="left out: in FOLDER")
    parser.add_argument("--master")
    curve = Curve(options := parser.parse_args())
    print(
        "| |", " | ".join(options.targets), "| mean |\n|---|" + "--:|" * (len(options.targets) + 1)
    )
    for setting in options.settings:
        results = [curve.figures(setting, target) for target in options.targets]
        for name in results[0]:
            row = [figures[name] for figures in results]
            cells = " | ".join(f"{each:.1f}" for each in (*row, mean(row)))
            print(f"| {setting}: {name} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
