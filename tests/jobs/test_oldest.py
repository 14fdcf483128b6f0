"""The demo on the oldest Spark, typer and pydantic that are allowed, from S3 and to S3."""

import os
import re
import subprocess
import sys
from importlib.metadata import requires
from importlib.resources import files

import xproj
from tests.s3 import s3_endpoint
from xproj.formats.files import open_binary
from xproj.formats.folders import copy_file

DEMO = files("xproj") / "demo"


def test_it_gives_the_model_of_a_local_run(spark, tmp_path, monkeypatch):
    floors = [
        re.match(r"(pyspark|typer|pydantic)\b.*>=([\d.]+)", each) for each in requires("xproj")
    ]
    pins = [f"{each[1]}=={each[2]}" for each in floors if each]
    assert len(pins) == 3
    oldest = os.environ.get("XPROJ_OLDEST") or tmp_path / "oldest"
    if not os.path.isdir(oldest):
        install = [sys.executable, "-m", "pip", "install", "--quiet", "--target", oldest]
        subprocess.run([*install, *pins], check=True)
    xproj.run(DEMO / "config.toml", tmp_path / "local")
    with s3_endpoint() as (root, credentials):
        for name, value in credentials.items():
            monkeypatch.setenv(name, value)
        for name in ("config.toml", "bitext.en.txt", "bitext.fr.txt", "treebank.en.conllu"):
            copy_file(DEMO / name, f"{root}/in é/{name}")
        out = f"{root}/out #1".replace("s3:", "s3a:")
        environment = {k: v for k, v in os.environ.items() if not k.startswith("SPARK_")}
        environment |= {"PYTHONPATH": str(oldest), "SPARK_SUBMIT_OPTS": "-XX:TieredStopAtLevel=1"}
        command = [
            sys.executable,
            "-m",
            "xproj.cli",
            "run",
            f"{root}/in é/config.toml",
            "--out",
            out,
        ]
        result = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        with (
            open_binary(f"{out}/metrics.json") as metrics,
            open_binary(f"{out}/parser.model") as model,
        ):
            assert b'"pyspark": "3.5.0"' in metrics.read()
            assert model.read() == (tmp_path / "local/parser.model").read_bytes()
