"""Rations one kind of work among those who ask for it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from threading import Event, Lock

from batchcolor.workers.process import Cancelled, Signal


@dataclass(eq=False)
class _Request:
    holder: str
    granted: Event = field(default_factory=Event)
    has_own_place: bool = False


class Quota:
    """Each holder has one place of its own, so that nobody can shut it out.

    The other `width` − 1 places are shared: first come, first served.
    """

    def __init__(self, width: int) -> None:
        self._shared_places = width - 1
        self._in_own_place: set[str] = set()
        self._waiting: list[_Request] = []
        self._lock = Lock()

    @contextmanager
    def place(self, holder: str, cancel: Signal | None = None) -> Iterator[None]:
        request = _Request(holder)
        with self._lock:
            if not self._grant(request):
                self._waiting.append(request)
        try:
            while not request.granted.wait(0.25):
                if cancel is not None and cancel.is_set():
                    raise Cancelled
            yield
        finally:
            with self._lock:
                self._withdraw(request)

    def _grant(self, request: _Request) -> bool:
        if request.holder not in self._in_own_place:
            self._in_own_place.add(request.holder)
            request.has_own_place = True
        elif self._shared_places:
            self._shared_places -= 1
        else:
            return False
        request.granted.set()
        return True

    def _withdraw(self, request: _Request) -> None:
        if not request.granted.is_set():
            self._waiting.remove(request)
            return
        if request.has_own_place:
            self._in_own_place.remove(request.holder)
        else:
            self._shared_places += 1
        if successor := next(filter(self._grant, self._waiting), None):
            self._waiting.remove(successor)
