"""A standalone master and two workers on 127.0.0.1."""

import re
from contextlib import ExitStack, contextmanager

from tests.jobs.processes import started, wait_until

# Two names of one address, since Spark starts no duplicate of a task on the host that has it.
HOSTS = ("127.0.0.1", "localhost")
ANY_PORTS = ["--port", "0", "--webui-port", "0"]


@contextmanager
def cluster(environment, folder):
    """The master's URL and the two workers."""
    with ExitStack() as stack:

        def daemon(name, kind, host, *arguments):
            launcher = f"{environment['SPARK_HOME']}/bin/spark-class"
            command = [
                launcher,
                f"org.apache.spark.deploy.{kind}",
                "--host",
                host,
                *ANY_PORTS,
                *arguments,
            ]
            return stack.enter_context(
                started(command, folder / f"{name}.log", environment, folder)
            )

        master, log = daemon("master", "master.Master", HOSTS[0]), folder / "master.log"
        url = wait_until(lambda: re.search(r"spark://[\d.:]+", log.read_text()), master, log)[0]
        size = ["--cores", 1, "--memory", "2g"]
        workers = [
            daemon(name, "worker.Worker", host, *size, "--work-dir", folder / name, url)
            for name, host in zip(("one", "two"), HOSTS, strict=True)
        ]
        wait_until(lambda: log.read_text().count("Registering worker") == 2, master, log)
        yield url, workers
