"""What the names of columns say about them."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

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
    ("intervals", _STARTS, _ENDS),
    ("intervals", "lo low lower", "hi high upper"),
    ("intervals", "left l", "right r"),
    ("intervals", "min", "max"),
    ("intervals", "pickup", "dropoff return"),
    ("intervals", "checkin clockin timein entry", "checkout clockout timeout exit"),
    ("intervals", "arrival arrive arrives", "departure depart departs"),
    ("intervals", "birth born", "death died"),
    ("either", "from", "to until till"),
    ("either", "von", "bis nach"),
    ("twins", "i", "j"),
]
_PAIRS = [
    (role, first, second)
    for role, firsts, seconds in _FAMILIES
    for first in firsts.split()
    for second in seconds.split()
]

NAME = ("name", "id", "label", "title", "job", "task", "event", "booking", "meeting", "subject")
DAY = ("date", "day", "days", "weekday", "dayofweek", "datum", "tag", "fecha", "jour")
#: These tell apart two rows with the same weekday or time of day.
PERIOD = ("week", "weeknumber", "weekno", "wk", "kw", "woche", "month", "monat", "year", "jahr")
DURATION = ("duration", "length", "hours", "hrs", "minutes", "mins", "dauer")
CHROMOSOME = "^(?:chr|chrom|chromosome|scaffold|contig)+(?:name|id)?$|^seq(?:names?|id)$"
#: A table with one of these is about time, and is no edge list.
TIMING = (*_STARTS.split(), *_ENDS.split(), "starttime", "startdate", "endtime", "enddate")


class Pair(NamedTuple):
    """Two columns whose names belong together. `exact` names have nothing but the two words."""

    role: Role
    first: int
    second: int
    exact: bool


def key(heading: str) -> str:
    """A name without case, accents, punctuation, or a unit in brackets."""
    bare = re.sub(r"(?<=\w) ?[(\[].*", "", heading[:200])
    letters = "".join(filter(str.isalnum, unicodedata.normalize("NFKD", bare)))
    return letters.casefold()


def is_id(heading: str) -> bool:
    """Such as Booking ID, job_no or taskName."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:200])
    return bool(re.search(r"(?i)(?:^|[\s_-])(?:id|name|no|nr|number|ref|code|key)\.?$", words))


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


def _partners(name: str) -> Iterator[tuple[Role, str, bool]]:
    for role, first, second in _PAIRS:
        if name == first:
            yield role, second, True
            yield role, second + "time", True
        elif (len(first) > 3 or first == "src") and first in name:
            yield role, name.replace(first, second, 1), name == "chromstart"
            if name == first + "time":
                yield role, second, True
    for first, second in ("12", "01", "ab", "xy"):
        if name.endswith(first) and not name.isdigit():
            yield "twins", name[:-1] + second, False
