"""Time and peak memory of a command and all its descendants, for each stage that it announces."""

import os
import re
import subprocess
import threading
import time
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass, field

import psutil

_STAGE_LINE = re.compile(r"([a-z]+)[\w-]*: running")
_SOME_TARGETS_FAILED = 3


@dataclass
class Usage:
    seconds: float = 0
    cpu_seconds: float = 0
    driver_cpu_seconds: float = 0  # of its Python process
    megabytes: Counter = field(default_factory=Counter)  # by role: the largest one process got

    def __add__(self, other):
        times = self.seconds + other.seconds, self.cpu_seconds + other.cpu_seconds
        driver = self.driver_cpu_seconds + other.driver_cpu_seconds
        return Usage(*times, driver, self.megabytes | other.megabytes)


def measure(command, log=os.devnull, **options):
    """Each kind of stage's usage. What comes after a stage counts with it, up to the next."""
    stages, stage, output = defaultdict(Usage), "start", []
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    driver = psutil.Popen(command, text=True, **streams, **options)

    def follow():
        nonlocal stage
        with open(log, "w", buffering=1) as file:
            for line in driver.stderr:
                output.append(line)
                file.write(line)
                if announced := _STAGE_LINE.match(line):
                    stage = announced[1]

    threading.Thread(target=follow, daemon=True).start()
    cpu_so_far, last = Counter(), time.monotonic()
    while driver.poll() is None:
        usage = stages[stage]
        for process in [driver, *driver.children(recursive=True)]:
            with suppress(psutil.Error):
                cpu, role = sum(process.cpu_times()[:2]), _role(process, driver)
                usage.cpu_seconds += (used := cpu - cpu_so_far[process.pid])
                usage.driver_cpu_seconds += used * (role == "driver")
                cpu_so_far[process.pid] = cpu
                usage.megabytes[role] = max(usage.megabytes[role], process.memory_info().rss >> 20)
        time.sleep(0.5)
        now = time.monotonic()
        usage.seconds, last = usage.seconds + now - last, now
    if driver.returncode not in (0, _SOME_TARGETS_FAILED):
        raise RuntimeError("".join(output))
    return stages


def _role(process, driver):
    line = " ".join(process.cmdline())
    if process.pid == driver.pid:
        return "driver"
    if "ExecutorBackend" in line:
        return "executor JVM"
    if "SparkSubmit" in line:
        return "driver JVM"
    return "Python worker" if "pyspark.daemon" in line else "other"
