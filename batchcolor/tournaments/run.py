"""Plays the games of a plan that are still to be played."""

from collections.abc import Callable, Container
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, suppress
from functools import partial
from threading import Event

from ..engine.ending import end_game
from ..game.record import Record
from ..workers.job import Job
from ..workers.process import Cancelled
from ..workers.runner import Runner
from .plan import Plan
from .result import Row


def run(
    plan: Plan,
    done: Container[int],
    runner_for: Callable[[Job], AbstractContextManager[Runner]],
    keep: Callable[[Job, Row, Record], bool],
    *,
    width: Callable[[], int],
    cancel: Event,
) -> None:
    """Play `width()` games at a time, each when a runner is lent to it, and `keep` each as it ends.

    `keep` is called from many threads, and stops the tournament by returning False. No game is
    under way once this returns or raises.
    """

    def play(position: int) -> None:
        job = plan.job(position)
        job.packed  # noqa: B018 (made while the job waits, so that no worker waits for it)
        with suppress(Cancelled):
            with runner_for(job) as runner:
                if cancel.is_set():
                    return
                scored = runner.run(job, cancel)
            row = plan.row(position, scored)
            kept = partial(keep, job, row, scored.record)
            if not end_game(
                job.request, scored.record.game, job.venue, keep=kept, in_tournament=True
            ):
                cancel.set()

    def drain(to: Callable[[], int]) -> None:
        while len(running) > to():
            for future in wait(running, 1, FIRST_COMPLETED).done:
                running.remove(future)
                future.result()

    running: set[Future[None]] = set()
    with ThreadPoolExecutor(1024, "game") as threads:
        try:
            for position in (p for p in range(len(plan)) if p not in done):
                drain(lambda: width() - 1)
                if cancel.is_set():
                    break
                running.add(threads.submit(play, position))
            drain(lambda: 0)
        except BaseException:
            cancel.set()
            raise
