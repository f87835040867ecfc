"""Tables of intervals whose columns are fixed: BED, and the Standard Workload Format."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from decimal import Decimal
from zoneinfo import ZoneInfo

import numpy as np

from ..base.errors import InputError
from ..base.limits import Limits
from .dataset import Dataset
from .options import ReadOptions
from .rows import Rows, split_words, whole_number
from .tables.delimiters import split_table
from .tables.steps import read_as_intervals
from .tables.table import Table

#: Comments, and then a line of 18 numbers, of which some are −1 for unknown.
SWF_OPENING = re.compile(
    r"(?:\s++|;.*+)*+(?=.* -1\b)(?:-?[\d.]++[ \t]++){17}-?[\d.]++[ \t]*+(?:\n|$)"
)
_NUMBER = re.compile(r"-?[0-9]{1,11}(?:\.[0-9]{1,9})?")
#: The fields of a job that an option may name.
_FIELDS = {"processors": 4, "status": 10, "user": 11, "group": 12, "queue": 14, "partition": 15}
_PARTIAL = ("2", "3", "4")


def read_bed(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    """A chromosome, a start, an end and maybe a name, in that order."""
    text = re.sub(r"(?m)^(?:track|browser)[ \t]+[a-zA-Z].*", "", text)
    delimiter = options.delimiter or ("tab" if re.search(r"\t\d+\t\d", text) else None)
    # Quotes mean nothing in BED, but a spreadsheet may have put them around every cell.
    whole = split_table(text.replace('"', ""), delimiter, limits)
    rows, header = whole.rows, options.header
    if header is None:
        header = rows.widths[0] > 2 and not any(map(str.isdigit, "".join(rows.row(0)[1:3])))
    own = rows.row(0) if header else []
    rows = rows[1:] if header else rows
    if not len(rows):
        raise InputError("the file has no rows of data")
    positions = (rows.convert(at, whole_number, int) for at in (1, 2))
    rows.refuse((next(positions) < 0) | (next(positions) < 0), "is not BED: CHROMOSOME START END")
    table = Table(rows, ["chrom", "start", "end", "name", *own[4:]], delimiter="\t")
    return read_as_intervals(table, options, limits, "bed")


def read_swf(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    """A job a line, which runs from submit + wait for its run time."""
    rows = split_words(text, limits)
    rows = rows[~rows.convert(0, lambda word: word.startswith(";"))]
    limits.check("vertices", len(rows), "the graph")
    rows.refuse(rows.widths != 18, "is not the 18 numbers of an SWF job")
    for field in range(5):
        is_number = rows.convert(field, lambda cell: bool(_NUMBER.fullmatch(cell)))
        rows.refuse(~is_number, "has a field that is no number")
    # A job that was interrupted has a line for each run, and may have one that sums them up.
    is_part, jobs = rows.convert(10, _PARTIAL.__contains__), rows.codes_in(0)
    rows = rows[is_part | ~np.isin(jobs, jobs[is_part])]
    named = [name for name in _FIELDS if name in str(options.given()).lower()]
    runs, ran = _runs(rows, named), np.zeros(len(rows), bool)
    if not runs:
        raise InputError("the file has no job with a submit time and a run time")
    ran[list(runs)] = True
    wait, processors = (rows.convert(at, float, float) for at in (2, 4))
    notes = {
        "with no submit or run time left out": ~ran,
        "with no wait time taken to start when submitted": ran & (wait < 0),
        "with several processors counted once, like any other": ran & (processors > 1),
    }
    warnings = [rows.counted(which, "job", note) for note, which in notes.items() if which.any()]
    # A period of the calendar needs dates; without one, the times stay the log's own seconds.
    if options.batch_period:
        zero, zone = _clock(text)
        for run in runs.values():
            when = datetime.fromtimestamp(min(zero + float(run[3]), 2e11) // 1, zone)
            run[3] = when.isoformat().removesuffix("+00:00" if zone is UTC else "")
    headings = ["job", "submit + wait", "submit + wait + run time", "submit", *named]
    table = Table(replace(Rows.of(runs.values()), lines=rows.lines[ran]), headings, tuple(warnings))
    options = options.having(batch_column=options.batch_column or "submit")
    return read_as_intervals(table, options, limits, "swf")


def _runs(rows: Rows, named: list[str]) -> dict[int, list[str]]:
    """By row. A job's later runs wait from the end of the one before."""
    runs, latest = {}, dict[str, tuple[Decimal, str]]()
    for at, fields in enumerate(map(rows.row, range(len(rows)))):
        job, (since, wait, run), submitted = fields[0], map(Decimal, fields[1:4]), fields[1]
        if fields[10] in _PARTIAL and job in latest:
            since, submitted = latest[job]
        if since >= 0 and run >= 0:
            start, others = since + max(wait, Decimal()), (fields[_FIELDS[name]] for name in named)
            runs[at] = [job, str(start), str(start + run), submitted, *others]
            latest[job] = start + run, submitted
    return runs


def _clock(text: str) -> tuple[int, tzinfo]:
    """When the log begins, in seconds since 1970, and where."""
    said = dict(re.findall(r"(?m)^; *(UnixStartTime|TimeZone(?:String)?): *([\w/+-]{1,40})", text))
    zero = max(whole_number(said.get("UnixStartTime", "0")), 0)
    with suppress(KeyError, ValueError, OSError):
        return zero, ZoneInfo(said["TimeZoneString"])
    with suppress(KeyError, ValueError, OverflowError):
        return zero, timezone(timedelta(minutes=int(said["TimeZone"]) // 60))
    return zero, UTC
