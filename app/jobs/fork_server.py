"""The process that a server's workers are forked from, and its temporary folder.

Python removes that folder when the server exits, but not when it is killed. Then the fork server
does, and if that was killed as well, the next server to start.
"""

import atexit
import multiprocessing
import os
import shutil
import sys
from contextlib import suppress
from functools import cache
from multiprocessing.util import get_temp_dir
from pathlib import Path

_FOLDER_VARIABLE = "_BATCHCOLOR_FORK_FOLDER"
_MARK = "batchcolor.lock"


@cache
def start_method() -> str:
    """Forking from a warm process takes milliseconds, so each waiting bot can have its own."""
    # Windows cannot fork, and on macOS a fork after NumPy's import may crash.
    if sys.platform != "linux":
        return "loky"
    folder = Path(get_temp_dir())
    for mark in folder.parent.glob(f"pymp-*/{_MARK}"):
        with suppress(OSError):  # Its server still runs, or is another user's.
            os.close(_lock(mark))
            shutil.rmtree(mark.parent)
    _lock(folder / "starting")  # and keep it for as long as this process lives
    (folder / "starting").rename(folder / _MARK)
    os.environ[_FOLDER_VARIABLE] = str(folder)
    multiprocessing.set_forkserver_preload([__name__, "batchcolor.app.preload"])
    return "forkserver"


def _lock(path: Path) -> int:
    import fcntl

    descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o600)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        os.close(descriptor)
        raise
    return descriptor


# Only the fork server imports this module with the variable set. It exits when its server dies.
if _folder := os.environ.pop(_FOLDER_VARIABLE, None):
    atexit.register(shutil.rmtree, _folder, ignore_errors=True)
