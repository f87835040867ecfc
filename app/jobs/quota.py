"""Rations the workers that wait for bots."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Condition


class Quota:
    """`width` places for all to share. Whoever holds none gets one even if they are all taken, so
    that one holder's hanging bots cannot shut out another's."""

    def __init__(self, width: int) -> None:
        self._width = width
        self._held: Counter[str] = Counter()
        self._changed = Condition()

    @contextmanager
    def place(self, holder: str) -> Iterator[None]:
        with self._changed:
            self._changed.wait_for(
                lambda: holder not in self._held or self._held.total() < self._width
            )
            self._held[holder] += 1
        try:
            yield
        finally:
            with self._changed:
                self._held -= Counter([holder])
                self._changed.notify_all()
