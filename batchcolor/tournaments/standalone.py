"""A tournament with no server."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from threading import Event, Semaphore

from ..base.errors import InputError, brief
from ..base.progress import is_watched
from ..game.record import Record
from ..plugins.loading import is_foreign
from ..plugins.player_files import own_sources
from ..requests.venue import Venue
from ..workers.backend import Backend, LocalBackend
from ..workers.cluster import DaskBackend
from ..workers.job import Job
from ..workers.journal import Journal
from ..workers.portable import make_portable, portable, unpacked
from ..workers.process import Pool, cores
from ..workers.runner import RecentOptima, Runner
from ..workers.watch import JournalWatch
from .checkpoint import Checkpoint
from .plan import Plan
from .request import TournamentRequest
from .result import Row, TournamentStatus
from .roster import Roster, call_roll
from .run import run
from .standings import settle, summarize
from .tournament import Tournament


def run_locally(
    request: TournamentRequest,
    workers: int | None,
    dask: str | None,
    checkpoint: str | os.PathLike[str] | None,
    progress: bool | None,
    check: Callable[[Tournament], None] = lambda opening: None,
) -> Tournament:
    """`check` sees the tournament before its first game, and may refuse it by raising."""
    if workers is not None and (type(workers) is not int or not 1 <= workers <= 1000):
        raise InputError(f"workers must be a whole number from 1 to 1000, not {brief(workers)}")
    workers, dask = workers or cores(), dask or os.environ.get("BATCHCOLOR_DASK_ADDRESS")
    with (
        closing(Checkpoint(checkpoint, request)) as ledger,
        closing(LocalBackend(Pool(keep=workers))) as local,
    ):
        request, venue = request.model_copy(update={"seed": ledger.seed}), Venue()
        roster, modules = _load_players(request, venue, local)
        # The checkpoint holds no labels, so that changing one costs no game.
        plan, labeled = Plan(request.unlabeled(), roster, venue), Plan(request, roster, venue)
        check(opening := labeled.opening(ledger.id))
        ledger.begin(modules, len(plan))
        done = {row.position for row in labeled.relabeled(ledger.rows(), plan)}
        if done:
            print(f"Resuming after {len(done)} of {len(plan)} games.", file=sys.stderr)
        status: TournamentStatus = "finished"
        try:
            if len(done) < len(plan):
                _play(plan, done, ledger, DaskBackend(dask) if dask else local, workers, progress)
        except KeyboardInterrupt:
            status = "cancelled"
        rows = settle(labeled.relabeled(ledger.rows(), plan))
    if status == "cancelled":
        print(f"Interrupted after {len(rows)} of {len(plan)} games.", file=sys.stderr)
    return summarize(opening, status, rows).model_copy(update={"games": rows})


def _load_players(
    request: TournamentRequest, venue: Venue, local: LocalBackend
) -> tuple[Roster, set[str]]:
    """The roster, and the user's own modules that the players import."""
    players = [(role, spec) for role, specs in request.players.items() for spec in specs]
    for _, spec in players:
        make_portable(spec.target)
    if not any(is_foreign(role, spec) and spec.kind != "memory" for role, spec in players):
        return call_roll(request, venue), own_sources()
    roster, modules = local.load(_call_roll_in_worker, portable(request), venue, venue=venue)
    return roster, modules | own_sources()


def _call_roll_in_worker(journal: Journal, packed: bytes, venue: Venue) -> tuple[Roster, set[str]]:
    request: TournamentRequest = unpacked(packed)
    watch = JournalWatch(journal, venue, request.move_seconds)
    return call_roll(request, venue, watch.loading), own_sources()


def _play(
    plan: Plan,
    done: set[int],
    ledger: Checkpoint,
    backend: Backend,
    count: int,
    progress: bool | None,
) -> None:
    cluster = backend if isinstance(backend, DaskBackend) else None
    with closing(backend), _progress_bar(len(done), len(plan), progress) as advance:

        def keep(job: Job, row: Row, record: Record) -> bool:
            ledger.add(row)
            advance()
            return True

        # Twice as many games are under way as may use a worker, so that one is always ready.
        slots = Semaphore(1000 if cluster else count)
        runner = Runner(backend, RecentOptima(), repeatable=True)

        @contextmanager
        def lend(job: Job) -> Iterator[Runner]:
            with slots:
                yield runner

        def width() -> int:
            return 2 * (cluster.slots() if cluster else count)

        run(plan, done, lend, keep, width=width, cancel=Event())


@contextmanager
def _progress_bar(done: int, total: int, wanted: bool | None) -> Iterator[Callable[[], None]]:
    if wanted is None:
        wanted = is_watched()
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
