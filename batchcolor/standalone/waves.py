"""`batchcolor.waves`: what it costs to decide in waves, on a user's own data."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, Literal

from ..base.errors import InputError, counted
from ..base.progress import progress_lines
from ..base.schemas import validated
from ..formats import Dataset, as_dataset
from ..formats.tables.headings import is_booking
from ..game.documents import Bracket
from ..game.rules import Objective
from ..offline.solver import solve
from ..plugins import registry
from ..requests.game_request import DEFAULT_OPTIMUM_SECONDS
from ..requests.specs import Spec, parse_spec
from .wave_games import DEFAULT_GAME_SECONDS, Count, Sweep, WavesRequest
from .wave_results import Waves

_COUNTS, _COUNTS_IF_LARGE = (1, 2, 5, 10, 20, 50, 100), (1, 10, 100)
_SHUFFLES, _SHUFFLES_IF_LARGE = 8, 3
#: Of so few waves, every number is played.
_FEW = 8
#: On up to so many vertices every algorithm plays, and on over `_LARGE` there are fewer games.
_SMALL, _LARGE = 200, 5000
#: What a practitioner would consider. The others are built for the worst case, or are slow.
_FOR_INTERVALS = ("best-fit", "first-fit")
_FOR_GRAPHS = ("dsatur", "first-fit", "first-fit:order=degree")


def waves(
    data: Any,
    algorithms: Sequence[Any] | None = None,
    *,
    batches: Sequence[int | Literal["online"]] | None = None,
    objective: Objective | None = None,
    seed: int = 0,
    game_seconds: float = DEFAULT_GAME_SECONDS,
    optimum_seconds: float = DEFAULT_OPTIMUM_SECONDS,
    shuffles: int | None = None,
    progress: bool | None = None,
    **options: Any,
) -> Waves:
    """Play a file, graph, DataFrame or list in few and in many waves, merging consecutive ones.

    By default the algorithms that suit the data play, in 1, 2, 5, 10, … waves up to its own number.
    The game in the most waves is played `shuffles` times more, with each wave's rows in another
    order. `options` say how to read the data: `batch_column` gives its order of arrival.
    """
    is_one = isinstance(algorithms, str | dict) or callable(algorithms)
    request = {
        "algorithms": [algorithms] if is_one else algorithms,
        "batches": [batches] if isinstance(batches, int | str) else batches,
        "objective": objective,
        "seed": seed,
        "game_seconds": game_seconds,
        "optimum_seconds": optimum_seconds,
        "shuffles": shuffles,
        "progress": progress,
    }
    return play_waves(data, validated(WavesRequest, request), options)


def play_waves(
    data: Any, request: WavesRequest, options: dict[str, Any], is_command: bool = False
) -> Waves:
    """In a command, players that are not built in run in a worker, where they may hang or die."""
    dataset, warnings = _in_order_of_arrival(data, options, "online" in (request.batches or ()))
    objective = request.objective or dataset.objective or "colors"
    is_large = dataset.graph.size > _LARGE
    counts = _counts(dataset, request.batches, warnings)
    algorithms = request.algorithms or _by_default(dataset, objective)
    shuffles = request.shuffles
    if shuffles is None:
        shuffles = _SHUFFLES_IF_LARGE if is_large else _SHUFFLES
    # A long command shows its progress in a log too.
    shown = True if request.progress is None and is_command and is_large else request.progress
    with progress_lines(shown) as note:
        sweep = Sweep(dataset, request, objective, is_command, warnings, note)
        for algorithm in algorithms:
            sweep.play(algorithm, counts, shuffles)
        note("bracketing the optimum")
        best = solve(dataset.graph, objective, sweep.best, seconds=request.optimum_seconds)
    rows = [
        row.model_copy(update={"optimum": best.upper if best.exact else None}) for row in sweep.rows
    ]
    return Waves(
        rows=sorted(rows, key=lambda row: row.batches),
        optimum=Bracket(lower=best.lower, upper=best.upper, exact=best.exact, method=best.method),
        objective=objective,
        waves=dataset.batches.count if dataset.batches else None,
        vertices=dataset.graph.size,
        filename=dataset.source.filename,
        reading=dataset.source.reading,
        options=dataset.source.options or None,
        warnings=warnings,
        spreads=sweep.spreads,
        notes=_notes(sweep),
    )


def _notes(sweep: Sweep) -> list[str]:
    """What the table means."""
    graph, objective, notes = sweep.dataset.graph, sweep.objective, []
    if objective == "colors" and graph.stays is not None:
        notes.append(
            "Each figure is the rooms needed if every booking gets its room for good at the end of "
            "its wave. One wave knows all bookings in advance."
        )
    if sweep.spreads:
        notes.append(
            "Shuffled is the range of an algorithm's last figure when rows that arrive together "
            "come in other orders. A difference within that range, or of one, is noise."
        )
    if objective == "colors" and graph.stays is not None:
        notes.append(
            "Giving a room only on arrival, when the stay begins, is always optimal: it takes no "
            "more rooms than the most stays at one time."
        )
        if graph.bookings is not None and graph.bookings.has_cancellations:
            notes[-1] += (
                " Those cancelled by then need none, so that can be below the optimum shown, in "
                "which a booking holds its room until it is cancelled."
            )
    if sweep.request.algorithms is None and graph.size > _SMALL:
        notes.append(f"On over {_SMALL} vertices, other algorithms play only if you name them.")
    return notes


def _by_default(dataset: Dataset, objective: Objective) -> list[Spec]:
    # Past a few vertices `perfect` is First-Fit, and its row would be taken for the optimum.
    names = [name for name in registry.names("algorithm") if name != "perfect"]
    if dataset.graph.size > _SMALL:
        own = [name for name in names if not registry.is_built_in("algorithm", name)]
        for_sums = [name for name in names if objective == "sum" and _aims_at_the_sum(name)]
        practical = _FOR_GRAPHS if dataset.graph.stays is None else _FOR_INTERVALS
        names = [*practical, *for_sums, *own]
    return list(map(parse_spec, names))


def _aims_at_the_sum(name: str) -> bool:
    """Only built-in algorithms are asked, since loading another may fail or hang."""
    is_built_in = registry.is_built_in("algorithm", name)
    return is_built_in and (registry.load("algorithm", name).bound or "").startswith("sum ")


def _in_order_of_arrival(
    data: Any, options: dict[str, Any], is_online: bool
) -> tuple[Dataset, list[str]]:
    """The data and its warnings. A column that these suggest has been tried."""
    dataset, usable = as_dataset(data, **options), {}
    if dataset.batches is not None:
        return dataset, list(dataset.warnings)
    for column in dataset.source.spare_columns[:3]:
        with suppress(InputError):
            usable[column] = as_dataset(data, **options | {"batch_column": column})
    # Online means as they were booked. The order of the rows would answer another question.
    if is_online and len(booked := list(filter(is_booking, usable))) == 1:
        warning = f"online needs an order of arrival, so batch_column={booked[0]} is taken"
        return usable[booked[0]], [*usable[booked[0]].warnings, warning]
    warning = "the data has no order of arrival, so the waves are equal runs of its rows"
    intervals = dataset.graph.stays
    if intervals is not None and (intervals.lo[1:] >= intervals.lo[:-1]).all():
        warning += "; those are sorted by start, an order in which waves cost First-Fit nothing"
    if usable:
        advice = " or ".join(f"batch_column={column}" for column in usable)
        warning += f"; to order them by a column, give {advice}"
    return dataset, [*dataset.warnings, warning]


def _counts(dataset: Dataset, asked: list[Count] | None, warnings: list[str]) -> list[Count]:
    """The values of replay's `batches`, in rising order, no two of which give the same game."""
    size = max(dataset.graph.size, 1)
    most = max(dataset.batches.count, 1) if dataset.batches else size
    if asked is None:
        usual = _COUNTS_IF_LARGE if size > _LARGE else _COUNTS
        fewer = range(1, most) if most <= _FEW else [count for count in usual if count < most]
        return [*fewer, most]
    numbers = [count for count in asked if count != "online"]
    if max(numbers, default=0) > most:
        warnings.append(f"the data has at most {counted(most, 'wave')}, so no more are played")
    counts: list[Count] = [*sorted({min(count, most) for count in numbers})]
    return [*counts, "online"] if "online" in asked and size not in counts else counts
