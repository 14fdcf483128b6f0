"""Emulators of Google's and Azure's stores on 127.0.0.1, each as a URI and its environment."""

import base64
import os
import re
import sys
import uuid
from contextlib import contextmanager
from pathlib import Path

from pyarrow import fs

from tests.jobs.processes import started, wait_until
from tests.servers.installed import installed


def _host(server, log):
    listens = re.compile(r"listens on http://([\d.:]+)\s")
    return wait_until(lambda: listens.search(log.read_text()), server, log)[1]


@contextmanager
def gcs_endpoint(folder):
    """In a process of its own, since Arrow holds Python's lock during some requests."""
    bucket, log = uuid.uuid4().hex, folder / "gcs.log"
    command = [sys.executable, Path(__file__).with_name("gcs.py"), bucket]
    with started(command, log, cwd=folder) as server:
        yield f"gs://{bucket}/team", {"STORAGE_EMULATOR_HOST": f"http://{_host(server, log)}"}


@contextmanager
def azure_endpoint(folder):
    """Azurite has no hierarchical namespace."""
    account, key = f"a{uuid.uuid4().hex[:12]}", base64.b64encode(b"dummy").decode()
    command = ["node", "--require", Path(__file__).with_name("azurite.cjs")]
    command += [installed("node_modules/.bin/azurite-blob"), "--blobHost", "127.0.0.1"]
    command += ["--blobPort", 0, "--inMemoryPersistence", "--disableTelemetry"]
    command += ["--silent", "--skipApiVersionCheck"]
    log, accounts = folder / "azurite.log", {"AZURITE_ACCOUNTS": f"{account}:{key}"}
    with started(command, log, os.environ | accounts, folder) as server:
        host = _host(server, log)
        hosts = {f"{each}_storage_authority": host for each in ("blob", "dfs")}
        schemes = {f"{each}_storage_scheme": "http" for each in ("blob", "dfs")}
        fs.AzureFileSystem(account, account_key=key, **hosts, **schemes).create_dir("box")
        settings = f"AccountName={account};AccountKey={key};BlobEndpoint=http://{host}/{account}"
        root = f"abfs://box@{account}.dfs.core.windows.net/team"
        yield root, {"AZURE_STORAGE_CONNECTION_STRING": settings}
