"""Locks on a folder, which the operating system lets go of however their holder ends."""

import errno
import fcntl
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from xproj.formats.storage.files import local_path

LOCK_FILE = ".xproj"


@contextmanager
def locked(folder: str, when_busy: Callable[[], None]) -> Iterator[bool]:
    """Hold the folder's lock, and yield whether its file system has locks at all.

    If another holds it, `when_busy` is called; should that return, wait for the other.
    """
    local = local_path(folder)
    if local is None:
        yield False
        return
    os.makedirs(local, exist_ok=True)
    with open(os.path.join(local, LOCK_FILE), "ab") as file:
        held = True
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            when_busy()
            fcntl.flock(file, fcntl.LOCK_EX)
        except OSError as error:
            if error.errno not in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP):
                raise
            held = False
        yield held
