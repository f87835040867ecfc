"""A tournament with no server."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from threading import Event, Semaphore

from ..context import Context
from ..errors import InputError, brief
from ..record import Record
from ..workers.backend import LocalBackend
from ..workers.cluster import DaskBackend
from ..workers.process import Pool, cores
from ..workers.runner import RecentOptima, Runner
from ..workers.stages import Job
from .checkpoint import Checkpoint
from .plan import Plan
from .request import TournamentRequest
from .result import Row, Tournament, TournamentStatus
from .run import run
from .standings import settle, summarize


def run_locally(
    request: TournamentRequest,
    workers: int | None,
    dask: str | None,
    checkpoint: str | os.PathLike[str] | None,
    progress: bool | None,
) -> Tournament:
    if workers is not None and (type(workers) is not int or not 1 <= workers <= 1000):
        raise InputError(f"workers must be a whole number from 1 to 1000, not {brief(workers)}")
    dask = dask or os.environ.get("BATCHCOLOR_DASK_ADDRESS")
    with closing(Checkpoint(checkpoint, request)) as ledger:
        plan = Plan(request.model_copy(update={"seed": ledger.seed}), Context())
        ledger.begin()
        done = {row.position for row in ledger.rows()}
        if done:
            print(f"Resuming after {len(done)} of {len(plan)} games.", file=sys.stderr)
        status: TournamentStatus = "finished"
        try:
            if len(done) < len(plan):
                _play(plan, done, ledger, workers, dask, progress)
        except KeyboardInterrupt:
            status = "cancelled"
        rows = settle(ledger.rows())
    if status == "cancelled":
        print(f"Interrupted after {len(rows)} of {len(plan)} games.", file=sys.stderr)
    return summarize(plan.opening(ledger.id), status, rows).model_copy(update={"games": rows})


def _play(
    plan: Plan,
    done: set[int],
    ledger: Checkpoint,
    workers: int | None,
    dask: str | None,
    progress: bool | None,
) -> None:
    count = workers or cores()
    cluster = DaskBackend(dask) if dask else None
    backend = cluster or LocalBackend(Pool(keep=count))
    with closing(backend), _progress_bar(len(done), len(plan), progress) as advance:

        def keep(job: Job, row: Row, record: Record) -> None:
            ledger.add(row)
            advance()

        # Twice as many games are under way as may use a worker, so that one is always ready.
        slots = Semaphore(1000 if cluster else count)
        run(
            plan,
            done,
            Runner(backend, RecentOptima(), repeatable=True),
            keep,
            width=lambda: 2 * (cluster.slots() if cluster else count),
            cancel=Event(),
            slot=lambda job: slots,
        )


@contextmanager
def _progress_bar(done: int, total: int, wanted: bool | None) -> Iterator[Callable[[], None]]:
    if wanted is None:
        wanted = sys.stderr.isatty() or "ipykernel" in sys.modules
    with ExitStack() as stack:
        if not wanted:
            yield lambda: None
            return
        from rich.console import Console
        from rich.progress import MofNCompleteColumn, Progress

        # Rich's own notebook display needs ipywidgets; a redrawn line of text needs nothing.
        console = Console(stderr=True, force_jupyter=False, force_terminal=True)
        columns = *Progress.get_default_columns(), MofNCompleteColumn()
        bar = stack.enter_context(Progress(*columns, console=console, redirect_stdout=False))
        task = bar.add_task("Playing", total=total, completed=done)
        yield lambda: bar.advance(task)
