"""Clients of Google's and Azure's stores. Arrow reads S3's variables itself, but not theirs."""

import os
from urllib.parse import urlsplit

from pyarrow import fs

_GCS_RETRY_SECONDS = 30  # by default a dead store is tried for 15 minutes


def gcs(authority: str, options: str) -> tuple[fs.FileSystem, str]:
    """With the path of the bucket. STORAGE_EMULATOR_HOST is as in Google's own clients."""
    given = options.removeprefix("?").split("&") if options else []
    if "retry_limit_seconds=" not in options:
        given.append(f"retry_limit_seconds={_GCS_RETRY_SECONDS}")
    if host := os.environ.get("STORAGE_EMULATOR_HOST"):
        endpoint = urlsplit(host if "://" in host else f"http://{host}")
        given += [f"scheme={endpoint.scheme}", f"endpoint_override={endpoint.netloc}"]
        authority = f"anonymous@{authority.rpartition('@')[2]}"
    system, bucket = fs.FileSystem.from_uri(f"gs://{authority}/?{'&'.join(given)}")
    return system, bucket


def azure(scheme: str, authority: str, options: str) -> tuple[fs.FileSystem, str]:
    """With the container, if it is not the start of the path.

    AZURE_STORAGE_CONNECTION_STRING serves for its own account, and for a URI that names none.
    """
    settings = os.environ.get("AZURE_STORAGE_CONNECTION_STRING", "").split(";")
    known = {key: value for key, _, value in (each.partition("=") for each in settings)}
    container, _, host = authority.rpartition("@")
    account, has_domain, _ = host.partition(".")
    if not (has_domain or container):
        container, account = host, known.get("AccountName", "")
    if account != known.get("AccountName"):
        system, root = fs.FileSystem.from_uri(f"{scheme}://{authority}/{options}")
        return system, root
    given = {"account_key": known["AccountKey"]} if "AccountKey" in known else {}
    # Arrow puts the account before a domain that starts with a dot, and after any other host.
    endpoint = urlsplit(known.get("BlobEndpoint", ""))
    if endpoint.path.strip("/") == account:
        for service in ("blob", "dfs"):
            given[f"{service}_storage_authority"] = endpoint.netloc
            given[f"{service}_storage_scheme"] = endpoint.scheme
    elif suffix := known.get("EndpointSuffix"):
        given |= {f"{each}_storage_authority": f".{each}.{suffix}" for each in ("blob", "dfs")}
    return fs.AzureFileSystem(account, **given), container
