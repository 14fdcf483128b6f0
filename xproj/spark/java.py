"""Whether this machine has a Java that Spark can start on."""

import os
import re
import shutil
import subprocess
from functools import cache

from xproj.base.errors import InputError

_OLDEST, _MOST_LINES = 17, 6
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
    version, said = _major_version(java)
    if not version:
        cure = f"Check JAVA_HOME, JAVA_TOOL_OPTIONS and any limit on memory. Or: {_CURE}"
        raise InputError(f"Spark needs Java, and {java} does not run: {said}", cure)
    if version < _OLDEST:
        cause = f"Spark needs Java {_OLDEST} or later, and {java} is version {version}"
        raise InputError(cause, _CURE)


def first_words(said: str) -> str:
    """What Java printed, less its stack trace."""
    lines = (line.strip() for line in said.split("\n") if not line.startswith("\t"))
    return "; ".join(list(filter(None, lines))[:_MOST_LINES])[:1000]


@cache
def _major_version(java: str) -> tuple[int, str]:
    """0 if it does not run; and its own message."""
    try:
        answer = subprocess.run([java, "-version"], capture_output=True, check=False)
    except OSError as error:
        return 0, str(error)
    said = (answer.stderr + answer.stdout).decode(errors="replace")
    version = re.search(r'version "(?:1\.)?(\d+)', said)
    silent = f"it ended with status {answer.returncode}"
    return int(version[1]) if version else 0, first_words(said) or silent
