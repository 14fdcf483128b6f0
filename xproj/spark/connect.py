"""Spark Connect has no SparkContext, which xproj needs to tag, cancel and size its jobs."""

import os
import sys

from xproj.base.errors import InputError


def refuse_connect(master: str | None) -> None:
    """It does not import pyspark, so a run can call it before any work."""
    module = sys.modules.get("pyspark.sql.connect.session")
    is_running = module is not None and module.SparkSession.getActiveSession() is not None
    is_asked_for = (master or "").startswith("sc://") or os.environ.get("SPARK_REMOTE")
    if is_running or is_asked_for:
        cure = "Use a classic session: on Databricks, dedicated compute; else unset SPARK_REMOTE."
        raise InputError("xproj cannot run on Spark Connect", cure)
