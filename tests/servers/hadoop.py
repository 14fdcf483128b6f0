"""A real HDFS and YARN, with every port on 127.0.0.1."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path

from tests.jobs.processes import QUICK_JVM, started, wait_until
from tests.servers.installed import free_ports, installed

_ADDRESSES = [
    *(f"dfs.{name}" for name in ("namenode.rpc-address", "namenode.http-address")),
    *(
        f"yarn.resourcemanager.{name}address"
        for name in ("", "scheduler.", "resource-tracker.", "admin.", "webapp.")
    ),
    *(f"yarn.nodemanager.{name}address" for name in ("", "localizer.", "webapp.")),
]
_INHERITED = "JAVA_HOME,HADOOP_CONF_DIR,PATH,LANG,SPARK_LOCAL_IP,XDG_CACHE_HOME,NUMBA_CACHE_DIR"
_LOGGING = """log4j.rootLogger=WARN,out
log4j.appender.out=org.apache.log4j.ConsoleAppender
log4j.appender.out.layout=org.apache.log4j.SimpleLayout
"""


def _settings(folder):
    ports = free_ports(len(_ADDRESSES))
    return {
        **{name: f"127.0.0.1:{port}" for name, port in zip(_ADDRESSES, ports, strict=True)},
        "fs.defaultFS": f"hdfs://127.0.0.1:{ports[0]}",
        "hadoop.tmp.dir": folder / "data",
        **{f"dfs.datanode.{name}address": "127.0.0.1:0" for name in ("", "ipc.", "http.")},
        "dfs.datanode.hostname": "127.0.0.1",
        "dfs.namenode.datanode.registration.ip-hostname-check": "false",
        "dfs.namenode.edits.noeditlogchannelflush": "true",
        # A lone replica is often reported after the close, which then waits half a second.
        "dfs.replication": 2,
        "yarn.resourcemanager.hostname": "127.0.0.1",
        "yarn.resourcemanager.nodemanagers.heartbeat-interval-ms": 200,
        "yarn.nodemanager.hostname": "127.0.0.1",
        "yarn.nodemanager.log-dirs": folder / "logs",
        "yarn.nodemanager.env-whitelist": _INHERITED,
        # It is a promise of memory, which the tests' small jobs do not take up.
        "yarn.nodemanager.resource.memory-mb": 32768,
        "yarn.nodemanager.vmem-check-enabled": "false",
        "yarn.nodemanager.disk-health-checker.enable": "false",
        "yarn.scheduler.capacity.root.queues": "default",
        "yarn.scheduler.capacity.root.default.capacity": 100,
        "yarn.scheduler.capacity.maximum-am-resource-percent": 1,
    }


@contextmanager
def hadoop(folder, environment):
    """The root of HDFS, the daemons' process, and the variables that a client needs."""
    jars, conf, log = installed("hadoop"), folder / "conf", folder / "hadoop.log"
    settings = _settings(folder)
    properties = "".join(
        f"<property><name>{name}</name><value>{value}</value></property>\n"
        for name, value in settings.items()
    )
    conf.mkdir()
    for name in ("core-site", "hdfs-site", "yarn-site", "capacity-scheduler"):
        (conf / f"{name}.xml").write_text(f"<configuration>\n{properties}</configuration>\n")
    (folder / "log4j.properties").write_text(_LOGGING)
    java = Path(environment["JAVA_HOME"], "bin/java")
    options = [*QUICK_JVM.split(), "-Xmx1g", "--add-opens=java.base/java.lang=ALL-UNNAMED"]
    options += ["-Djava.net.preferIPv4Stack=true", f"-Djava.io.tmpdir={folder}"]
    path = os.pathsep.join([str(conf), str(folder), f"{jars}/*"])
    command = [java, *options, "-cp", path, Path(__file__).with_name("Hadoop.java")]
    variables = {"HADOOP_CONF_DIR": str(conf)}
    with started(command, log, environment | variables, folder) as daemons:
        wait_until(lambda: "Hadoop is ready" in log.read_text(), daemons, log)
        yield settings["fs.defaultFS"], daemons, variables
    shutil.rmtree(folder / "data", ignore_errors=True)  # the archive, twice over
