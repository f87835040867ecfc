"""Refuses a file that leaves its reading open, and advises only options that have been tried."""

from collections.abc import Callable, Iterator
from typing import Any

from pydantic import Field

from ..base.errors import InputError
from .dataset import Dataset
from .options import ReadOptions

#: Values for some fields of `ReadOptions`.
Advice = dict[str, Any]

_MOST_ADVISED = 5
#: If one of these fails, the file is simply not of that kind, and why is of no interest.
_SWEEPING = ("format", "delimiter", "encoding")
#: A try reads the whole file again, so a large file gets fewer.
_MOST_TRIES, _FEWEST_TRIES, _BYTES_FOR_TRIES = 40, 6, 50 * 2**20


class Unsettled(InputError):
    """The file cannot be read as asked. Any of `advice` may help; none has been tried."""

    def __init__(self, problem: str, *advice: Advice) -> None:
        super().__init__(problem)
        self.advice = advice
        #: Two rows that could be read in its place, to show if no advice works.
        self.example = ""

    def reworded(self, problem: str) -> "Unsettled":
        self.args = (problem,)
        return self


class _Advised(ReadOptions):
    own: ReadOptions = Field(exclude=True)


def users_own(options: ReadOptions) -> ReadOptions:
    """Without the advice that is being tried. A user may overrule a veto, and advice may not."""
    return options.own if isinstance(options, _Advised) else options


def read_or_advise(
    attempt: Callable[[ReadOptions], Dataset], options: ReadOptions, size: int
) -> Dataset:
    """What `attempt` reads. Its refusal gains the options that work, and what each one gives."""
    try:
        return attempt(options)
    except Unsettled as error:
        problem, advice, example = str(error), error.advice, error.example
    tries = min(max(_BYTES_FOR_TRIES // (size + 1), _FEWEST_TRIES), _MOST_TRIES)
    working, obstacles = [], []
    for given, outcome in _outcomes(attempt, options, advice, tries):
        if isinstance(outcome, Dataset):
            working.append(f"{spelled(given)} ({outcome.source.reading})")
        elif str(outcome) != problem and given.keys().isdisjoint(_SWEEPING):
            obstacles.append(str(outcome))
        if len(working) == _MOST_ADVISED:
            break
    if working:
        raise InputError(f"{problem}; give {' or '.join(working)}")
    if obstacles:
        problem += f"; no option settles it, as there is more: {obstacles[0]}"
    raise InputError(
        f"{problem}. Rows like these would be read:\n{example}" if example else problem
    )


def _outcomes(
    attempt: Callable[[ReadOptions], Dataset],
    options: ReadOptions,
    advice: tuple[Advice, ...],
    tries: int,
) -> Iterator[tuple[Advice, Dataset | InputError]]:
    """Try each piece of advice. One that leads to a further question is tried with its answers."""
    start = _Advised.model_construct(**dict(options), own=options)
    waiting, tried = list(advice), [start]
    while waiting and len(tried) <= tries:
        given = waiting.pop(0)
        if (changed := start.having(**given)) in tried:
            continue
        tried.append(changed)
        try:
            yield given, attempt(changed)
        except InputError as error:
            further = error.advice if isinstance(error, Unsettled) else ()
            # First, so that a likely reading that needs two answers precedes an unlikely one.
            waiting[:0] = [given | more for more in further if given | more == more | given]
            yield given, error


def spelled(advice: Advice) -> str:
    words = {name: str(v).lower() if isinstance(v, bool) else v for name, v in advice.items()}
    return " with ".join(
        f"{name}={one}" for name, v in words.items() for one in (v if isinstance(v, list) else [v])
    )


def each(option: str, *values: Any) -> list[Advice]:
    """One piece of advice for each value of an option."""
    return [{option: value} for value in values]
