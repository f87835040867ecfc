"""Shows on standard error how a long search is getting on."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread

_PAUSE_SECONDS = 0.5


def is_watched() -> bool:
    """Whether this runs in a terminal or a notebook."""
    return sys.stderr.isatty() or "ipykernel" in sys.modules


@contextmanager
def progress_lines(wanted: bool | None) -> Iterator[Callable[[str], None]]:
    """Gives a function that takes the news. Now and then the latest is printed, if it is new."""
    if not (is_watched() if wanted is None else wanted):
        yield lambda news: None
        return
    began, latest, done = time.monotonic(), [""], Event()

    def note(news: str) -> None:
        latest[0] = f"{time.monotonic() - began:6.1f} s  {news}"

    def keep_printing() -> None:
        printed = ""
        while not done.wait(max(_PAUSE_SECONDS, (time.monotonic() - began) / 10)):
            if latest[0] != printed:
                print(printed := latest[0], file=sys.stderr, flush=True)

    printer = Thread(target=keep_printing, daemon=True)
    printer.start()
    try:
        yield note
    finally:
        done.set()
        printer.join()
