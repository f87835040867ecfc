"""`batchcolor.waves`: what it costs to decide in waves, on a user's own data."""

from collections.abc import Sequence
from typing import Any, Literal

from ..base.errors import InputError, counted
from ..base.progress import progress_lines
from ..base.schemas import validated
from ..formats import Dataset, as_dataset
from ..game.documents import Bracket
from ..game.rules import Objective
from ..offline.solver import solve
from ..plugins import registry
from ..requests.game_request import DEFAULT_OPTIMUM_SECONDS
from ..requests.specs import Spec, parse_spec
from .wave_games import DEFAULT_GAME_SECONDS, Count, Sweep, WavesRequest
from .wave_results import Waves

_COUNTS = (1, 2, 5, 10, 20, 50, 100)
#: Of so few waves, every number is played.
_FEW = 8
_LARGE = 200


def waves(
    data: Any,
    algorithms: Sequence[Any] | None = None,
    *,
    batches: Sequence[int | Literal["online"]] | None = None,
    objective: Objective | None = None,
    seed: int = 0,
    game_seconds: float = DEFAULT_GAME_SECONDS,
    optimum_seconds: float = DEFAULT_OPTIMUM_SECONDS,
    **options: Any,
) -> Waves:
    """Play a file, graph, DataFrame or list in few and in many waves, merging consecutive ones.

    By default every installed algorithm plays that can, in 1, 2, 5, 10, … waves up to the data's
    own number. `options` say how to read the data: `batch_column` gives its order of arrival.
    """
    is_one = isinstance(algorithms, str | dict) or callable(algorithms)
    request = {
        "algorithms": [algorithms] if is_one else algorithms,
        "batches": [batches] if isinstance(batches, int | str) else batches,
        "objective": objective,
        "seed": seed,
        "game_seconds": game_seconds,
        "optimum_seconds": optimum_seconds,
    }
    return price(data, validated(WavesRequest, request), options)


def price(
    data: Any, request: WavesRequest, options: dict[str, Any], isolate: bool = False
) -> Waves:
    """With `isolate`, players that are not built in run in a worker, where they may hang or die."""
    dataset = as_dataset(data, **options)
    objective = request.objective or dataset.objective or "colors"
    sweep = Sweep(dataset, request, objective, isolate, warnings=list(dataset.warnings))
    if dataset.batches is None:
        sweep.warnings.append(_no_arrival(data, dataset, options))
    counts = _counts(dataset, request.batches, sweep.warnings)
    with progress_lines(None) as note:
        for algorithm in request.algorithms or _installed(dataset, objective, sweep.warnings):
            note(f"playing {algorithm.name or 'your algorithm'}")
            sweep.play(algorithm, counts)
    best = solve(dataset.graph, objective, sweep.best, seconds=request.optimum_seconds)
    rows = [
        row.model_copy(update={"optimum": best.upper if best.exact else None}) for row in sweep.rows
    ]
    return Waves(
        rows=sorted(rows, key=lambda row: row.batches),
        optimum=Bracket(lower=best.lower, upper=best.upper, exact=best.exact, method=best.method),
        objective=objective,
        waves=dataset.batches.count if dataset.batches else None,
        filename=dataset.source.filename,
        reading=dataset.source.reading,
        warnings=sweep.warnings,
    )


def _installed(dataset: Dataset, objective: Objective, warnings: list[str]) -> list[Spec]:
    """On large data, the search for each batch's least sum takes minutes and saves no room."""
    # Past a few vertices `perfect` is First-Fit, and its row would be taken for the optimum.
    names = [name for name in registry.names("algorithm") if name != "perfect"]
    if objective == "colors" and dataset.graph.size > _LARGE:
        slow = [name for name in names if _aims_at_the_sum(name)]
        warnings.append(
            f"{' and '.join(slow)} aim at the sum of colors, and are slow on over {_LARGE} "
            "vertices; they play only if you name them"
        )
        names = [name for name in names if name not in slow]
    return list(map(parse_spec, names))


def _aims_at_the_sum(name: str) -> bool:
    """Only built-in algorithms are asked, since loading another may fail or hang."""
    is_built_in = registry.is_built_in("algorithm", name)
    return is_built_in and (registry.load("algorithm", name).bound or "").startswith("sum ")


def _no_arrival(data: Any, dataset: Dataset, options: dict[str, Any]) -> str:
    """The columns that it suggests have been tried."""
    warning = "the data has no order of arrival, so the waves are equal runs of its rows"
    intervals = dataset.graph.intervals
    if intervals is not None and (intervals.lo[1:] >= intervals.lo[:-1]).all():
        warning += "; those are sorted by start, an order in which waves cost First-Fit nothing"
    usable = []
    for column in dataset.source.spare_columns[:3]:
        try:
            as_dataset(data, **options | {"batch_column": column})
        except InputError:
            continue
        usable.append(f"batch_column={column}")
    return warning + (f"; to order them by a column, give {' or '.join(usable)}" if usable else "")


def _counts(dataset: Dataset, asked: list[Count] | None, warnings: list[str]) -> list[Count]:
    """The values of replay's `batches`, in rising order, no two of which give the same game."""
    size = max(dataset.graph.size, 1)
    most = max(dataset.batches.count, 1) if dataset.batches else size
    if asked is None:
        fewer = range(1, most) if most <= _FEW else [count for count in _COUNTS if count < most]
        return [*fewer, most]
    numbers = [count for count in asked if count != "online"]
    if max(numbers, default=0) > most:
        warnings.append(f"the data has at most {counted(most, 'wave')}, so no more are played")
    counts: list[Count] = [*sorted({min(count, most) for count in numbers})]
    return [*counts, "online"] if "online" in asked and size not in counts else counts
