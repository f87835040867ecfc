"""Runs a program in a job object, on Windows.

A job holds the program and all that it starts. Windows kills them when the job's only handle is
closed, as it is when this process ends in whatever way.
"""

import ctypes
import subprocess
import sys
from ctypes import wintypes
from threading import Lock, Thread

assert sys.platform == "win32"

_CREATE_SUSPENDED = 0x4
_EXTENDED_LIMIT_INFORMATION = 9
# The second keeps a crash from waiting behind a dialog.
_KILL_ON_JOB_CLOSE, _DIE_ON_UNHANDLED_EXCEPTION = 0x2000, 0x400

_kernel = ctypes.WinDLL("kernel32", use_last_error=True)
_kernel.CreateJobObjectW.restype = wintypes.HANDLE
_ntdll = ctypes.WinDLL("ntdll")


class _BasicLimits(ctypes.Structure):
    """JOBOBJECT_BASIC_LIMIT_INFORMATION"""

    _fields_ = (
        ("user_times", ctypes.c_int64 * 2),
        ("flags", wintypes.DWORD),
        ("working_set_sizes", ctypes.c_size_t * 2),
        ("active_processes", wintypes.DWORD),
        ("affinity", ctypes.c_size_t),
        ("classes", wintypes.DWORD * 2),
    )


class _Limits(ctypes.Structure):
    """JOBOBJECT_EXTENDED_LIMIT_INFORMATION"""

    _fields_ = (
        ("basic", _BasicLimits),
        ("io_counters", ctypes.c_uint64 * 6),
        ("memory_sizes", ctypes.c_size_t * 4),
    )


def _check(succeeded: object) -> None:
    if not succeeded:
        raise ctypes.WinError(ctypes.get_last_error())


def prepare() -> None:
    """A job takes no time to make."""


class Process:
    """A running program, with `pipes` as its input, output and error. May raise `OSError`."""

    def __init__(self, words: list[str], folder: str, pipes: list[int]) -> None:
        self._closing = Lock()
        self._job = wintypes.HANDLE(_kernel.CreateJobObjectW(None, None))
        _check(self._job)
        try:
            limits = _Limits(_BasicLimits(flags=_KILL_ON_JOB_CLOSE | _DIE_ON_UNHANDLED_EXCEPTION))
            _check(
                _kernel.SetInformationJobObject(
                    self._job,
                    _EXTENDED_LIMIT_INFORMATION,
                    ctypes.byref(limits),
                    ctypes.sizeof(limits),
                )
            )
            # Suspended, it starts nothing before it is in the job. Its own group spares it Ctrl-C.
            self._program = subprocess.Popen(
                words,
                stdin=pipes[0],
                stdout=pipes[1],
                stderr=pipes[2],
                cwd=folder,
                creationflags=_CREATE_SUSPENDED | subprocess.CREATE_NEW_PROCESS_GROUP,
            )
            self.pid = self._program.pid
            self._resume_in_job()
        except BaseException:
            self._close_job()
            raise
        Thread(target=self._clear_up_after_exit, daemon=True).start()

    def stop(self, patience: float) -> int | None:
        """Kill what is left after `patience` seconds. The exit status, if it ended by itself."""
        try:
            return self._program.wait(patience)
        except subprocess.TimeoutExpired:
            return None
        finally:
            self._close_job()

    def _resume_in_job(self) -> None:
        handle = wintypes.HANDLE(int(vars(self._program)["_handle"]))
        try:
            _check(_kernel.AssignProcessToJobObject(self._job, handle))
            # Popen has closed the handle of the main thread, which ResumeThread would need.
            if _ntdll.NtResumeProcess(handle) != 0:
                raise OSError("Windows did not resume it")
        except BaseException:
            self._program.kill()
            raise

    def _clear_up_after_exit(self) -> None:
        """A child would keep the pipes open, and so hide that the program has ended."""
        self._program.wait()
        self._close_job()

    def _close_job(self) -> None:
        with self._closing:
            if self._job:
                _kernel.CloseHandle(self._job)
                self._job = wintypes.HANDLE()
