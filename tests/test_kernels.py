import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import xproj

HASH = "import pyarrow as pa; from xproj.perceptron.words import hashes; hashes(pa.array(['a']))"


def compiles(folder, **environment):
    """Whether a copy of xproj in a new folder has to compile a kernel."""
    shutil.copytree(Path(xproj.__file__).parent, folder / "xproj", copy_function=shutil.copy)
    environment = os.environ | {name: str(value) for name, value in environment.items()}
    environment.pop("NUMBA_CACHE_DIR", None)
    command = [sys.executable, "-c", HASH]
    result = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True)
    return b"compiling" in result.stderr


@pytest.mark.slow
def test_executors_share_kernels_even_with_no_home_unless_others_could_change_them(tmp_path):
    (tmp_path / "file").touch()
    homeless = {"XDG_CACHE_HOME": tmp_path / "file/cache", "TMPDIR": tmp_path}
    assert [compiles(tmp_path / name, **homeless) for name in "ab"] == [True, False]
    (tmp_path / f"xproj-kernels-{os.getuid()}").chmod(0o777)
    assert compiles(tmp_path / "c", **homeless)
