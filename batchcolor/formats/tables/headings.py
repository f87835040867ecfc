"""What the names of columns say about them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple, get_args

from ..cells.durations import UNIT_OF
from ..cells.kinds import NUMBERS, names_a_day
from ..cells.moments import moment
from ..options import Unit
from .table import Table, key

#: "either" is a pair that could hold edges or intervals, and "twins" one like x1 and x2.
Role = Literal["edges", "intervals", "either", "twins"]

_STARTS = "start begin beginn beginning anfang debut inicio inizio onset release ready"
_ENDS = "end stop finish ende fin fine fim ending offset deadline due until"
# Words for first ends, and for second ends. Those of four letters may be part of a longer name.
_FAMILIES: list[tuple[Role, str, str]] = [
    ("edges", "source src origin", "target tgt trg dst dest destination sink"),
    ("edges", "tail", "head"),
    ("edges", "u", "v"),
    ("edges", "parent", "child"),
    ("edges", "sender", "receiver recipient"),
    ("edges", "follower citing user", "followee followed cited friend"),
    ("intervals", _STARTS, _ENDS),
    ("intervals", "lo low lower", "hi high upper"),
    ("intervals", "left l", "right r"),
    ("intervals", "min", "max"),
    ("intervals", "pickup", "dropoff return"),
    ("intervals", "checkin clockin timein entry", "checkout clockout timeout exit"),
    ("intervals", "arrival arrive arrives", "departure depart departs"),
    ("intervals", "arr", "dep"),
    ("intervals", "in", "out"),
    ("intervals", "std", "sta"),
    ("intervals", "etd", "eta"),
    ("intervals", "admit admitted admission", "discharge discharged"),
    ("intervals", "firstday firstnight firstdate", "lastday lastnight lastdate"),
    ("intervals", "birth born", "death died"),
    ("either", "from", "to until till"),
    ("either", "von", "bis nach"),
    ("twins", "i", "j"),
    ("twins", "first", "second"),
]
_PAIRS = [
    (role, first, second)
    for role, firsts, seconds in _FAMILIES
    for first in firsts.split()
    for second in seconds.split()
]

NAME = ("name", "id", "label", "title", "job", "task", "event", "booking", "meeting", "subject")
#: These name a row's holder, who may have other rows.
HOLDER = ("guest", "customer", "employee", "worker", "person", "course", "summary")
DAY = (
    *("date", "day", "days", "weekday", "dayofweek", "dow"),
    *("datum", "tag", "wochentag", "fecha", "dia", "jour", "giorno"),
)
REPEAT = ("repeat", "repeats", "recurrence", "recurring", "rrule")
#: These may list the days or weeks on which a row takes place.
SCHEDULE = ("days", "weekdays", "dow", "daysofweek", "daysofoperation", "frequency", "weeks")
QUANTITY = (
    *("rooms", "numrooms", "noofrooms", "numberofrooms", "roomsbooked", "roomcount"),
    *("quantity", "qty", "headcount"),
)
#: These tell apart two rows with the same weekday or time of day.
PERIOD = ("year", "jahr", "month", "monat", "week", "weeknumber", "weekno", "wk", "kw", "woche")
UNITS: tuple[Unit, ...] = get_args(Unit)
#: A table with one of these is about time, and is no edge list.
TIMING = (*_STARTS.split(), *_ENDS.split(), "starttime", "startdate", "endtime", "enddate")

_BEGINS = f"{_STARTS} starts arrival arrive arr checkin pickup submit dep departure std etd"
_LASTS = "duration dur length len dauer duree duracion runtime elapsed nights stay burst"
_LASTS += " processing processingtime servicetime exectime executiontime"
_LASTS += " airtime flighttime traveltime"
_PARTS = "game match period half quarter episode video recording file filename clip trial scene"
_PEOPLE = "student pupil teacher lecturer speaker attendee participant member person"
_AMOUNTS = "price amount cost fee total rate adults children guests age year count score rating"
_NO = ("", "n", "no", "nein", "none", "null", "never", "once", "false", "0", "0.0", "0.00", "-")
_BOOKS = "booked created requested submitted ordered reserved registered received updated modified"
_BOOKS += " cancelled canceled cancellation cancel"


class Pair(NamedTuple):
    """Two columns whose names belong together. `exact` names have nothing but the two words."""

    role: Role
    first: int
    second: int
    exact: bool


def words(heading: str) -> list[str]:
    """Those of Start Time, start_time or startTime, each as its `key`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:200])
    return [key(word) for word in re.findall(r"[^\W_]+", spaced)]


def _has(heading: str, known: Iterable[str]) -> bool:
    """Whether one of its words is known, or two that follow each other, as in check-in."""
    own = words(heading)
    return not {*own, *map("".join, pairwise(own))}.isdisjoint(known)


def is_id(heading: str) -> bool:
    """Such as Booking ID, job_no or taskName."""
    return _has(
        "".join(words(heading)[-1:]), ("id", "name", "no", "nr", "number", "ref", "code", "key")
    )


def is_own_id(heading: str) -> bool:
    """Of the row itself, and not of its room, its kind or its customer."""
    own = "(?:book(?:ing)?|res(?:v|ervation)?|conf(?:irmation)?|order|event|job|task|meeting"
    own += "|ticket|pnr|u)"
    return bool(
        re.fullmatch(
            f"{own}?(?:id|no|nr|number|ref|reference|code|name)?|title|subject", key(heading)
        )
        and heading
    )


def is_start(heading: str) -> bool:
    return _has(heading, _BEGINS.split()) or key(heading) in (
        "starttime",
        "startdate",
        "from",
        "von",
    )


def is_end(heading: str) -> bool:
    known = f"{_ENDS} ends ended finished stopped completed closed checkout dropoff last"
    return _has(heading, set(known.split()) - {"offset"})


def is_slot(heading: str) -> bool:
    """Such as End period: numbers that name stretches of time, and not the moments between them."""
    return _has(heading, ("period", "slot", "lesson", "week", "last"))


def is_status(heading: str) -> bool:
    return key(heading).endswith(("status", "state", "statut", "estado", "stato"))


def is_duration(heading: str) -> bool:
    """Such as Duration (min), num_nights or Hours."""
    counts_units = key(heading) in UNIT_OF and key(heading).endswith("s") and len(heading) > 1
    return (counts_units or _has(heading, _LASTS.split())) and not is_start(heading)


def names_a_duration(headings: Sequence[str]) -> bool:
    return any(map(is_start, headings[:500])) and any(map(is_duration, headings[:500]))


def is_clock(heading: str) -> bool:
    return key(heading).endswith(("time", "hour", "zeit"))


def is_day(heading: str) -> bool:
    """Such as Conference Day, but not All Day, nor the date on which a row was booked."""
    is_other = is_booking(heading) or _has(heading, ("all", "per", "birth"))
    return key(heading) in DAY or (_has(heading, set(DAY) - {"days", "tag"}) and not is_other)


def is_month(heading: str) -> bool:
    return _has(heading, ("month", "monat")) and not is_day(heading)


def is_wait(heading: str) -> bool:
    return key(heading) in ("wait", "waittime", "waitingtime")


def is_zone(heading: str) -> bool:
    return _has(heading, ("timezone", "tz", "tzid", "zeitzone", "utcoffset"))


def is_booking(heading: str) -> bool:
    """Such as booked_on: a date of a row's paperwork, and not when it takes place."""
    return _has(heading, _BOOKS.split()) or is_no_end(heading)


def is_no_end(heading: str) -> bool:
    return _has(heading, ("booked", "update", "updated", "modified", "dob", "birthday", "ofbirth"))


def is_chromosome(heading: str) -> bool:
    known = "(?:chr|chrom|chromosome|scaffold|contig)+(?:name|id)?|seq(?:names?|id)"
    return bool(re.fullmatch(known, key(heading)))


def is_part(heading: str) -> bool:
    """Such as game or video_id: something that has a clock of its own."""
    return re.sub("(?:id|no|number|name)$", "", key(heading)) in _PARTS.split()


def is_person(heading: str) -> bool:
    """Someone who cannot attend two things at once."""
    return _has(heading, (word + s for word in _PEOPLE.split() for s in ("", "s")))


def is_amount(heading: str) -> bool:
    return _has(heading, _AMOUNTS.split()) or is_id(heading)


def is_all_day(heading: str) -> bool:
    return _has(heading, ("allday", "ganztagig", "ganztagiges"))


def is_of_trips(heading: str) -> bool:
    return _has(heading, ("origin", "dep", "departure", "departs", "std", "etd", "pickup"))


def says_yes(cell: str) -> bool:
    return cell.lower() not in _NO


def is_day_column(table: Table, column: int) -> bool:
    """By its heading or by its cells. Days may count nights, and a tag is a day only in German."""
    kind, name = table.kinds[column], key(table.heading(column))
    is_other = (name, kind) == ("tag", "text") or (name == "days" and kind in NUMBERS)
    if kind == "date" or (is_day(table.heading(column)) and not is_other):
        return True
    cells = [cell for cell in dict.fromkeys(table.rows.column(column)) if cell][:20]
    if kind == "datetime":
        return not any(found.seconds for found in map(moment, cells) if found)
    return bool(cells) and all(map(names_a_day, cells))


def unit_in(text: str) -> Unit | None:
    """The unit of time that a heading or a word names, such as minutes for Length (min)."""
    return next((UNIT_OF[word] for word in reversed(words(text)) if word in UNIT_OF), None)


def pairs_in(headings: Sequence[str]) -> list[Pair]:
    keys = [key(heading) for heading in headings[:500]]
    found: dict[tuple[int, int], Pair] = {}
    for first, name in enumerate(keys):
        for role, partner, exact in _partners(name):
            if partner in keys and partner != name:
                second = keys.index(partner)
                if re.search("node|vertex", name):
                    role = "edges"
                elif role == "intervals" and name.endswith("id"):
                    role = "either"
                found.setdefault((first, second), Pair(role, first, second, exact))
    return list(found.values())


def role_of(headings: Sequence[str], columns: tuple[int, int]) -> Role | None:
    pairs = pairs_in(headings)
    return next((pair.role for pair in pairs if {pair.first, pair.second} == set(columns)), None)


def _partners(name: str) -> Iterator[tuple[Role, str, bool]]:
    for role, first, second in _PAIRS:
        if name == first + "1" or name == first + "2":
            yield role, second + name[-1], False
        elif name == first:
            yield role, second, True
            yield role, second + "time", True
        elif (len(first) > 3 or first in ("src", "arr")) and first in name:
            yield role, name.replace(first, second, 1), name == "chromstart"
            if name == first + "time":
                yield role, second, True
    for first, second in ("12", "01", "ab", "xy"):
        if name.endswith(first) and not name.isdigit():
            yield "twins", name[:-1] + second, False
