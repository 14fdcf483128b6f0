"""Read a file in a process of its own, whose memory is capped."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

_SCRIPT = """
import resource, sys
import openpyxl, polib, pyarrow
from xproj import InputError
from xproj.formats.bitext import documents, read_bitext
from xproj.formats.lexicons.tag_list import read_tag_list
from xproj.formats.treebanks.conllu import load_conllu
pyarrow.set_memory_pool(pyarrow.system_memory_pool())
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**30, resource.RLIM_INFINITY))
for form, one, other in zip(*[iter(sys.argv[1:])] * 3):
    try:
        files = {"en": one, "sv": other}
        alone = {"conllu": load_conllu, "words": read_tag_list}.get(form)
        rows = alone(one) if alone else read_bitext(files, format=form or None)
        print(sum(1 for _ in rows), "rows")
    except InputError as error:
        print(error.cause)
"""


def read_under_cap(*cases):
    """A line for each case of (format, first file, second file): its fault, or its rows."""
    with ThreadPoolExecutor(2) as pool:
        halves = pool.map(_read, (cases[0::2], cases[1::2]))
    answers = [""] * len(cases)
    answers[0::2], answers[1::2] = halves
    return answers


def _read(cases):
    arguments = [str(part) for case in cases for part in case]
    return subprocess.check_output(
        [sys.executable, "-c", _SCRIPT, *arguments], text=True
    ).splitlines()
