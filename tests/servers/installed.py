"""Where `make servers` puts the servers that are not Python's."""

import os
import socket
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

SERVERS = Path(os.environ.get("XPROJ_SERVERS") or Path(sys.prefix) / "servers")


def installed(name):
    if not (SERVERS / name).exists():
        pytest.skip(f"no {name} in {SERVERS}; `make servers` installs it, with npm and Maven")
    return SERVERS / name


def free_ports(count):
    """From below the range that the system hands out, so no connection takes one meanwhile."""
    ports = []
    with ExitStack() as stack:
        for port in range(20_000 + os.getpid() % 100 * 100, 32_000):
            try:
                stack.enter_context(socket.socket()).bind(("127.0.0.1", port))
            except OSError:
                continue
            if len(ports := [*ports, port]) == count:
                return ports
    raise OSError("no free ports")
