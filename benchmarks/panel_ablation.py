"""What each part of the default recipe gives, in dev LAS on the model's own tags.

    python -m benchmarks.panel_ablation FOLDER [--targets wo mt] [--rows "no clitics"]

FOLDER may be that of `benchmarks.panel`, whose links it then uses.
"""

import argparse
from pathlib import Path
from statistics import mean

from benchmarks.panel import TARGETS, config_keys
from xproj.config.loader import make_config
from xproj.config.recipes import merged
from xproj.config.study import read_study
from xproj.pipeline.inputs.gold import gold_sets
from xproj.pipeline.methods import method_named
from xproj.pipeline.output.model import final_model
from xproj.pipeline.output.scores import scores
from xproj.pipeline.run import open_run, prepare
from xproj.spark.workers import SparkWorkers

STUDY = read_study(str(Path(__file__).parents[1] / "conf/studies/panel.toml"))


def dev_scores(target: str, changes: dict, options: argparse.Namespace) -> dict[str, float]:
    keys = config_keys(target, "default", options.folder, alone=False)
    keys["evaluate"] = {"test": keys["evaluate"]["dev"]}
    config, out = make_config(merged(keys, changes)), options.folder / f"ablation-{target}"
    with open_run(config, out, options.folder / "cache", SparkWorkers(options.master)) as store:
        outcome = method_named(config.method)(*prepare(config, store), store)
        return scores(final_model(store, config, outcome), gold_sets(config), 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--targets", nargs="+", choices=TARGETS, default=TARGETS)
    parser.add_argument("--rows", nargs="+", choices=STUDY, default=list(STUDY))
    parser.add_argument("--master")
    options = parser.parse_args()
    print("| |", " | ".join(options.targets), "| mean | tags |")
    for name in options.rows:
        results = [dev_scores(target, STUDY[name], options) for target in options.targets]
        las, tags = (
            [each[key] for each in results] for key in ("las_predicted_tags", "tag_accuracy")
        )
        print(
            f"| {name} |",
            " | ".join(f"{x:.1f}" for x in (*las, mean(las), mean(tags))),
            "|",
            flush=True,
        )


if __name__ == "__main__":
    main()
