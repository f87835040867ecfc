"""Round places on a time axis, and what to write at them."""

import math
from itertools import count
from typing import NamedTuple

import numpy as np

from ..game.source import Axis

_MINUTE, _HOUR, _DAY = 60, 3600, 86_400
_STEPS = (1, 5, 15, 30, _MINUTE, 5 * _MINUTE, 15 * _MINUTE, 30 * _MINUTE)
_STEPS_IN_HOURS = (1, 2, 3, 6, 12, 24, 48, 168, 336)
_MONTH = 2_629_800
#: The years 1 to 9999.
_CALENDAR = (-6.2e10, 2.53e11)


class Tick(NamedTuple):
    place: float
    label: str
    #: The day, at the first tick of each, where the labels are times.
    heading: str = ""


def ticks(axis: Axis, first: float, last: float, least_step: float) -> list[Tick]:
    """Those from `first` to `last`, at least `least_step` apart."""
    steps = [
        step for step in (*_STEPS, *(_HOUR * h for h in _STEPS_IN_HOURS)) if step >= least_step
    ]
    if axis.kind == "number" or not _CALENDAR[0] < first <= last < _CALENDAR[1]:
        step = _round_step(least_step)
        return [Tick(place, f"{place:,.15g}") for place in _multiples(step, first, last)]
    offset = axis.offset or 0
    first, last = first + offset, last + offset
    if not steps and axis.kind == "date":
        found = _months(first, last, least_step)
    elif not steps or steps[0] >= _DAY:
        step = steps[0] if steps else _round_step(least_step / _DAY) * _DAY
        # 1970 began on a Thursday, and weeks begin on Monday.
        monday = 4 * _DAY if axis.kind == "date" else 0
        places = [monday + place for place in _multiples(step, first - monday, last - monday)]
        found = [Tick(place, axis.name_of_day(int(place // _DAY))) for place in places]
    else:
        found = _clock(axis, _multiples(steps[0], first, last), steps[0] < _MINUTE)
    return [tick._replace(place=tick.place - offset) for tick in found]


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= least)


def _multiples(step: float, first: float, last: float) -> list[float]:
    return [step * at for at in range(math.ceil(first / step), math.floor(last / step) + 1)]


def _clock(axis: Axis, places: list[float], with_seconds: bool) -> list[Tick]:
    found, shown = [], None
    for place in places:
        day, seconds = divmod(int(place), _DAY)
        clock = f"{seconds // _HOUR:02}:{seconds // _MINUTE % 60:02}"
        clock += f":{seconds % 60:02}" if with_seconds else ""
        found.append(Tick(place, clock, "" if day == shown else axis.name_of_day(day)))
        shown = day
    return found


def _months(first: float, last: float, least_step: float) -> list[Tick]:
    months = least_step / _MONTH
    step = next(
        (n for n in (1, 3, 6, 12) if n >= months), 12 * int(_round_step(max(months / 12, 1)))
    )
    month = int(np.datetime64(int(first), "s").astype("M8[M]").astype(int)) // step * step
    found = []
    for number in count(month, step):
        start = np.datetime64(number, "M")
        if (place := float(start.astype("M8[s]").astype(int))) > last:
            break
        if place >= first:
            found.append(Tick(place, str(start)[: 4 if step >= 12 else 7]))
    return found
