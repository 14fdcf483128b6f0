"""What a little annotation buys on the tail, from raw text.

    python -m benchmarks.accuracy.curve FOLDER [SETTING ...] [--targets wo gv] [--keys TOML]

A simulated annotator answers from the atlas's `trees/`. Each of the first three is one job:
    none        no annotation
    words-N     the N words that `xproj suggest words` picks from the annotator's text
    trees-N     N trees, evenly spaced; all of them, if there are fewer
    alone-N     `xproj train` on those same trees
    udpipe-N    UDPipe 1's tagger and parser on those same trees, after the tokeniser of `alone-N`
"""

import argparse
import tomllib
from functools import cache
from pathlib import Path

from ufal import udpipe

import xproj
from benchmarks import udpipe_peer
from benchmarks.accuracy.annotator import Annotator
from benchmarks.accuracy.atlas import raw_text_of
from benchmarks.corpora import DATA, TAIL, atlas_keys
from benchmarks.tables import print_by_language
from xproj.commands.eval import score_files
from xproj.commands.finished_run import FinishedRun
from xproj.commands.parse import parse_file
from xproj.commands.suggest_words import suggested_words
from xproj.config.recipes import merged

SETTINGS = (
    *("none", "words-100"),
    *(f"{kind}-{size}" for kind in ("trees", "alone", "udpipe") for size in (20, 100)),
)


class Curve:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options, self.folder = options, options.folder.absolute()
        self.job, self.parsed = cache(self._job), cache(self._parsed)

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
        keys = merged(atlas_keys("tail", "test", options.candidates), tomllib.loads(options.keys))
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

    def _parsed(self, setting: str, target: str) -> str:
        kind, _, size = setting.partition("-")
        if kind == "udpipe":  # its own tokeniser takes minutes to train, however few the trees
            peer = udpipe_peer.trained(self.answers(setting, target).read_text("utf-8"))
            pipeline = udpipe.Pipeline(peer, "conllu", "", "", "conllu")
            return pipeline.process(self.parsed(f"alone-{size}", target))
        if kind == "alone":
            model = xproj.train(self.answers(setting, target), language=target)
        else:
            model = xproj.load_model(self.job(setting) / target / "parser.model")
        (text := self.folder / "text.txt").write_text(raw_text_of(_test_set(target)), "utf-8")
        return "".join(parse_file(model, text, "lines"))

    def las(self, setting: str, target: str) -> float:
        parsed = self.parsed(setting, target)
        (file := self.folder / "parsed.conllu").write_text(parsed, "utf-8")
        return score_files(_test_set(target), file, False)["las"]


def _test_set(target: str) -> Path:
    return DATA / f"atlas/test/{target}.conllu.gz"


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
    print_by_language(
        {
            code: {each: curve.las(each, code) for each in options.settings}
            for code in options.targets
        }
    )


if __name__ == "__main__":
    main()
