import errno
import os
import signal
import subprocess
import sys

import pytest

from xproj import __version__
from xproj.cli import command_line, exit_statuses
from xproj.formats.storage.files import atomic_write


@pytest.mark.parametrize(
    "name", [command.name for command in command_line(None).registered_commands]
)
def test_each_command_has_help_with_an_example(xproj, name):
    assert f"\n  {name} " in xproj().out
    assert f"xproj {name}" in xproj(name, "--help").out.partition("Example")[2]


def test_version_and_usage_errors(xproj):
    assert xproj("--version") == (0, f"xproj {__version__}\n", "")
    assert xproj("prase").status == xproj("parse").status == 2


@pytest.mark.parametrize(
    ("fault", "status", "message"),
    [
        (KeyboardInterrupt(), 130, "xproj: interrupted\n"),
        (OSError(errno.ENOSPC, "full", "out/x"), 2, "xproj: error: out/x: the disk is full. Free"),
    ],
)
def test_faults_of_the_surroundings_end_in_one_line(xproj, monkeypatch, fault, status, message):
    def fail(*_):
        raise fault

    monkeypatch.setattr("xproj.model.model.read_parts", fail)
    result = xproj("info", "model")
    assert (result.status, result.err.count("\n")) == (status, 1)
    assert result.err.startswith(message)


def test_a_bug_is_not_passed_off_as_the_user_s_fault():
    with pytest.raises(ZeroDivisionError), exit_statuses():
        _ = 1 / 0


def test_a_terminated_command_cleans_up(tmp_path):
    with pytest.raises(SystemExit, match="143"), exit_statuses(), atomic_write(tmp_path / "out"):
        signal.raise_signal(signal.SIGTERM)
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs the always-full device")
def test_standard_output_on_a_full_disk(toy_treebank):
    command = [sys.executable, "-m", "xproj.cli", "eval", toy_treebank, toy_treebank]
    with open("/dev/full", "wb") as full:
        result = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert result.returncode == 2
    assert result.stderr == "xproj: error: the disk is full. Free some space and run again.\n"
