"""Whether this machine has a Java that Spark can start on."""

import os
import re
import shutil
import subprocess
from functools import cache

from xproj.base.errors import InputError

_OLDEST = 17
_CURE = (
    f"Install Java {_OLDEST} or 21 (Debian, Ubuntu: sudo apt-get install default-jre-headless; "
    f"macOS: brew install openjdk@{_OLDEST}; conda: conda install openjdk={_OLDEST}), "
    "or point JAVA_HOME at it."
)


def require_java() -> None:
    if "PYSPARK_GATEWAY_PORT" in os.environ:  # spark-submit started us
        return
    home = os.environ.get("JAVA_HOME")
    java = shutil.which(os.path.join(home, "bin", "java") if home else "java")
    if java is None:
        where = f"in JAVA_HOME, {home}" if home else "on the PATH"
        raise InputError(f"Spark needs Java, and there is none {where}", _CURE)
    version = _major_version(java)
    if version < _OLDEST:
        found = f"is version {version}" if version else "does not run"
        raise InputError(f"Spark needs Java {_OLDEST} or later, and {java} {found}", _CURE)


@cache
def _major_version(java: str) -> int:
    answer = subprocess.run([java, "-version"], capture_output=True, text=True, check=False)
    version = re.search(r'version "(?:1\.)?(\d+)', answer.stderr + answer.stdout)
    return int(version[1]) if version else 0
