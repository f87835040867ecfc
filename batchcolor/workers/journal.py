"""What a worker has played so far, kept where it outlives the worker.

The first page of the file is shared memory that says whose turn it is and when it must end. The
parent reads it to enforce the deadline of each move without a message a move, and after a death
to know whom to blame. The rounds follow that page. They are overwritten by the next game's, and
never cut off, since Windows does not truncate a file that is mapped.
"""

import io
import math
import mmap
import os
import pickle
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, Literal, NamedTuple

from ..base import clock
from ..game.board import Board
from ..graphs.graph import NO_EDGES

Turn = Literal["adversary", "algorithm", "referee"]
_TURNS: tuple[Turn, ...] = ("referee", "adversary", "algorithm")
_PAGE = 4096
_DEADLINE, _TURN, _BATCH, _BEGAN, _WRITTEN = range(5)
#: The rest of the page holds a note, which ends at a zero byte.
_NOTE = 64
#: A compiler that takes this many seconds is stuck.
_LONGEST_STOP = 600


class Moment(NamedTuple):
    """Whose turn it is, at which batch (0 before the first), for how long, and if too long."""

    turn: Turn
    batch: int
    seconds: float
    overdue: bool


class Journal:
    def __init__(self, file: BinaryIO) -> None:
        """The parent and its worker each have the file open, unbuffered."""
        self._file = file
        if not file.seek(0, os.SEEK_END):
            file.write(bytes(_PAGE))
        else:  # This is the worker, which finds the page made.
            clock.also_stop(self._stopped)
        self._page = mmap.mmap(file.fileno(), _PAGE)
        self._slots = memoryview(self._page).cast("d")
        self._batches = self._moves = 0

    def close(self) -> None:
        self._slots.release()
        self._page.close()
        self._file.close()

    def moment(self) -> Moment:
        deadline, turn, batch, began = self._slots[:4].tolist()
        now = time.monotonic()
        return Moment(_TURNS[int(turn)], int(batch), now - began, now > deadline)

    def begin(self, turn: Turn, seconds: float = math.inf, batch: int = 0) -> None:
        slots, now = self._slots, time.monotonic()
        slots[_DEADLINE] = now + seconds
        slots[_TURN], slots[_BATCH], slots[_BEGAN] = _TURNS.index(turn), batch, now

    @contextmanager
    def _stopped(self) -> Iterator[None]:
        """Holds the deadline off while the worker makes a kernel ready."""
        slots, began = self._slots, time.monotonic()
        deadline = slots[_DEADLINE]
        slots[_DEADLINE] = deadline + _LONGEST_STOP
        try:
            yield
        finally:
            seconds = time.monotonic() - began
            slots[_DEADLINE], slots[_BEGAN] = deadline + seconds, slots[_BEGAN] + seconds

    def note(self, text: str) -> None:
        """Say what is under way, for the parent to name if this worker is lost."""
        line = text.encode(errors="replace")[: _PAGE - _NOTE - 1] + b"\0"
        self._page[_NOTE : _NOTE + len(line)] = line

    def last_note(self) -> str:
        return self._page[_NOTE:].partition(b"\0")[0].decode(errors="replace")

    def clear(self) -> None:
        """Forget the rounds of the previous game."""
        self._slots[_WRITTEN] = 0
        self._file.seek(_PAGE)
        self._batches = self._moves = 0

    def catch_up(self, board: Board) -> None:
        """Write down the one batch or move that the board has gained."""
        entry: tuple[object, ...]
        if self._batches < board.batches:
            self._batches = index = board.batches
            edges = NO_EDGES if board.has_intervals else board.edges_of(index)
            entry = (
                len(board.vertices_of(index)),
                edges,
                board.intervals_of(index),
                board.fields_of(index),
            )
        elif self._moves < board.moves:
            self._moves = board.moves
            entry = board.colors_of(board.moves), board.seconds[-1]
        else:
            return
        packed = pickle.dumps(entry, protocol=5)
        with suppress(OSError):
            if self._file.write(packed) == len(packed):
                self._slots[_WRITTEN] += len(packed)
                return
        # The disk is full. The game goes on; only a crash would now lose its later rounds.
        self._batches = self._moves = 2**62

    def recover(self, board: Board) -> Board:
        """Fill an empty board with what the worker wrote before it died."""
        self._file.seek(_PAGE)
        entries = io.BytesIO(self._file.read(int(self._slots[_WRITTEN])))
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                board.add_batch(*pickle.load(entries))
                board.add_colors(*pickle.load(entries))
        return board
