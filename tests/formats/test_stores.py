import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path
from unittest.mock import patch

import pytest

from tests.s3 import credentials, s3_endpoint
from tests.servers.clouds import azure_endpoint, gcs_endpoint
from xproj.base.errors import InputError
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.storage import clouds
from xproj.formats.storage.files import (
    atomic_write,
    exists,
    expand,
    is_folder,
    list_folder,
    local_path,
    locate,
)
from xproj.formats.storage.folders import move, read_json, remove, write_json
from xproj.formats.tables.table import Table, write_table
from xproj.formats.text.decoding import read_lines

AWKWARD = ("a b", "é", "c#d", "100%", "e%20f", "g+h")


def round_trip(root):
    for name in AWKWARD:
        for content in (b"old\n", f"{name}\n".encode()):
            with atomic_write(f"{root}/{name}/{name}.txt") as stream:
                stream.write(content)
    assert is_folder(root) and not exists(f"{root}/absent")
    assert [next(read_lines(file)) for file in expand(f"{root}/*/*.tx?")] == sorted(AWKWARD)
    assert next(read_lines(f"{root}/a%20b/a%20b.txt")) == "a b"
    rows = {"sentence_id": [7], "forms": [["w"]], "tags": [["X"]]}
    write_table(f"{root}/é %/draft", ANNOTATED, [rows])
    move(f"{root}/é %/draft", f"{root}/é %/final")
    table = Table(f"{root}/é %/final/annotated", ANNOTATED)
    assert table.read(list(rows)).to_pydict() == rows and len(table) == 1
    assert not exists(f"{root}/é %/draft")
    write_json(f"{root}/x.json", [1])
    assert read_json(f"{root}/x.json") == [1]
    remove(f"{root}/é %")
    assert not table.files and not exists(f"{root}/é %")
    for name in ("out", "out-2"):
        write_json(f"{root}/{name}/deep/x.json", name)
    assert is_folder(f"{root}/out") and list_folder(f"{root}/out") == ["deep"]
    with pytest.raises(ZeroDivisionError), atomic_write(f"{root}/out/deep/x.json") as stream:
        stream.write(b"half" * (1 // 0))
    assert read_json(f"{root}/out/deep/x.json") == "out"
    assert list_folder(f"{root}/out/deep") == ["x.json"]


@pytest.fixture
def s3():
    with s3_endpoint() as (root, environment), patch.dict(os.environ, environment):
        yield root


def test_gcs(tmp_path):
    with gcs_endpoint(tmp_path) as (root, environment), patch.dict(os.environ, environment):
        round_trip(root)


@pytest.mark.slow
def test_a_dead_gcs_is_given_up(monkeypatch):
    monkeypatch.setattr(clouds, "_GCS_RETRY_SECONDS", 1)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        monkeypatch.setenv("STORAGE_EMULATOR_HOST", f"127.0.0.1:{unanswered.getsockname()[1]}")
        with pytest.raises(InputError, match="cannot be read"):
            exists("gs://dead/x")


@pytest.mark.slow
def test_azure_by_each_form_of_its_uri(tmp_path):
    with azure_endpoint(tmp_path) as (root, environment), patch.dict(os.environ, environment):
        round_trip(root)
        account = root.partition("@")[2].partition(".")[0]
        for other in (f"abfss://{account}.blob.core.windows.net/box", "abfs://box"):
            assert read_json(f"{other}/team/x.json") == [1]


@pytest.mark.parametrize("scheme", ["s3", "s3a"])
def test_s3_with_credentials_for_one_prefix(s3, scheme):
    round_trip(s3.replace("s3", scheme, 1))
    with pytest.raises(InputError, match="ACCESS_DENIED"):
        write_json(s3.replace("/me", "/other/x.json"), [1])


@pytest.mark.slow
def test_a_store_that_does_not_answer_is_an_error_at_the_start(tmp_path):
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        command = [sys.executable, "-m", "xproj.cli", "demo", "--out", "s3://bucket/out"]
        environment = os.environ | credentials(unanswered.getsockname()[1])
        result = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert result.returncode == 2 and result.stderr.startswith("xproj: error: s3://bucket/out")
    assert result.stderr.count("\n") == 1


def test_a_uri_with_one_slash_is_never_a_local_folder():
    assert local_path("hdfs:/x") is local_path("s3:/bucket/x") is None
    with pytest.raises(InputError, match="two slashes"):
        locate("s3:/bucket/x")


@pytest.mark.slow
@pytest.mark.skipif(not (shutil.which("cc") and shutil.which("java")), reason="needs cc and Java")
def test_hdfs_through_a_stand_in_for_libhdfs(tmp_path):
    """For a cluster that lacks the extra `hdfs`. tests/jobs has a real HDFS."""
    source, roots = (
        Path(__file__).with_name("libhdfs.c"),
        ["hdfs://node:8020/a", "hdfs:///b", "hdfs:/c"],
    )
    subprocess.run(["cc", "-shared", "-fPIC", "-o", tmp_path / "libhdfs.so", source], check=True)
    environment = os.environ | {
        "ARROW_LIBHDFS_DIR": str(tmp_path),
        "HDFS_ROOT": str(tmp_path),
        "JAVA_HOME": str(Path(shutil.which("java")).resolve().parents[1]),
    }
    script = f"""if True:
        from tests.formats.test_stores import *
        sys.modules["hdfs_native"] = None
        list(map(round_trip, {roots}))
        for content in (b"first", b"second"):
            with atomic_write("hdfs:/part", is_repeatable=True) as stream:
                stream.write(content)"""
    subprocess.run(
        [sys.executable, "-c", script], env=environment, cwd=source.parents[2], check=True
    )
    assert [(tmp_path / name / "x.json").exists() for name in "abc"] == [True] * 3
    assert (tmp_path / "part").read_text() == "first"  # so a duplicate task never deletes it
