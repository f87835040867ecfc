"""The Standard Workload Format: a job a line, which runs from submit + wait for its run time."""

import re
from dataclasses import replace
from decimal import Decimal

import numpy as np

from ..base.errors import InputError, counted
from ..base.limits import Limits
from .dataset import Dataset
from .delimited.ends import Ends
from .delimited.interval_list import read_intervals
from .delimited.table import Table
from .options import ReadOptions
from .rows import Rows, split_words

_FIELDS = 18
_NUMBER = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]{1,9})?")
#: Comments, and then a line of 18 numbers, of which some are −1 for unknown.
OPENING = re.compile(r"(?:\s++|;.*+)*+(?=.* -1\b)(?:-?[\d.]++[ \t]++){17}-?[\d.]++[ \t]*+(?:\n|$)")
_EPOCH = re.compile(r"(?m)^; *UnixStartTime: *([0-9]{1,10})\b")


def read_swf(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    rows = split_words(text, limits)
    rows = rows[~rows.convert(0, lambda word: word.startswith(";"))]
    limits.check("vertices", len(rows), "the graph")
    rows.refuse(rows.widths != _FIELDS, f"is not the {_FIELDS} numbers of an SWF job")
    for field in range(5):
        rows.refuse(
            ~rows.convert(field, lambda cell: bool(_NUMBER.fullmatch(cell))),
            "has a field that is no number",
        )
    submit, wait, run, processors = (rows.convert(at, float, float) for at in range(1, 5))
    ran = (submit >= 0) & (run >= 0)
    if not ran.any():
        raise InputError("the file has no job with a submit time and a run time")
    notes = {
        "with no submit or run time left out": ~ran,
        "with no wait time taken to start when submitted": ran & (wait < 0),
        "with several processors counted once, like any other": ran & (processors > 1),
    }
    warnings = [
        f"{counted(int(which.sum()), 'job')} {note}, the first on line {rows.lines[which.argmax()]}"
        for note, which in notes.items()
        if which.any()
    ]
    rows, epoch = rows[ran], _EPOCH.search(text)
    # A period of the calendar needs dates; without one, the times stay the log's own seconds.
    zero = (int(epoch[1]) if epoch else 0) if options.batch_period else None
    jobs = Rows.of(_job(rows.row(at), zero) for at in range(len(rows)))
    headings = ["job", "submit + wait", "submit + wait + run time", "submit"]
    table = Table(replace(jobs, lines=rows.lines), ",", {}, headings, warnings)
    options = options.model_copy(update={"batch_column": "submit", "name_column": None})
    return read_intervals(table, Ends((1,), (2,)), options, limits)


def _job(fields: list[str], zero: int | None) -> list[str]:
    submit, wait, run = map(Decimal, fields[1:4])
    start, submitted = submit + max(wait, Decimal()), fields[1]
    if zero is not None:
        submitted = f"{np.datetime64(zero + int(submit), 's')}"
    return [fields[0], str(start), str(start + run), submitted]
