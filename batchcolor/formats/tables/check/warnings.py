"""What a reading owns up to: columns that it leaves out, and rows that may not belong."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ....base.errors import brief
from ...advice import spelled
from ...building import warned
from ...cells.kinds import MOMENTS
from ...dataset import Dataset
from ...options import ReadOptions
from ...rows import whole_number
from .. import headings
from ..proposal import Proposal
from ..propose.lists import list_advice
from ..propose.times import arrival_columns, name_columns
from ..read.intervals import are_repeats, booked_rows
from ..table import Table, key

_CANCELLATION = re.compile(
    r"(?:cancel+(?:ed|ation)?|storniert|deleted)(?:at|on|date|time|ts|flag)?$"
)
_SAID_CANCELLED = re.compile(r"(?i)cancel+ed\b|storniert\b|abgesagt\b")
_CALLED_OFF = re.compile(r"(?i)cancel|cxl|no.?show|storn|abgesagt|annul|declin|reject|void|delet")


def annotated(dataset: Dataset, proposal: Proposal) -> Dataset:
    dataset = warned(dataset, *proposal.warnings)
    if proposal.options.format != "intervals":
        return warned(dataset, *_of_edges(proposal)) if proposal.has_ends else dataset
    options, written = proposal.options, dataset.source.written
    table = booked_rows(proposal.table, proposal.ends, options)
    chosen = {table.find(re.split("!?=", test)[0], "where") for test in options.where or ()}
    used = proposal.used() | chosen
    # Names that repeat can still label a figure.
    labels = name_columns(proposal) + table.named(*headings.HOLDER)
    labels = [at for at in labels if table.kinds[at] == "text" and at not in used]
    if options.name_column is None and labels:
        written, used = written | {"label": table.rows.column(labels[0])}, used | {labels[0]}
    spare = [at for at in table.filled() if at not in used]
    warnings = [*_of_rows(table, options), *_of_repeats(table, proposal)]
    kind = dataset.source.axis and dataset.source.axis.kind
    varied = [table.label(at) for at in spare if table.varies(at)]
    if kind in ("time", "week") and varied:
        warnings.append(
            f"the times have no dates, so all rows lie in one {'day' if kind == 'time' else kind}; "
            f"not applied: column {', '.join(varied[:5])}. Rows that differ in a group_column "
            "never meet"
        )
    return warned(dataset, *warnings).described(
        reading=f"{dataset.source.reading}{table.unused(used)}",
        written=written,
        spare_columns=arrival_columns(replace(proposal, table=table)),
    )


def _of_rows(table: Table, options: ReadOptions) -> Iterator[str]:
    """Every row takes one color, even if it is cancelled, is free, or asks for several rooms."""
    rows = table.rows
    applied = table.find_all(options.cancelled_column, "") if options.cancelled_column else ()
    for at in (at for at in table.filled() if at not in applied):
        name, label, cells = key(table.heading(at)), table.label(at), set(rows.column(at))
        odd, what = set[str](), "cancelled"
        if name in headings.QUANTITY:
            odd, what = {cell for cell in cells if whole_number(cell) > 1}, "more than 1"
        elif name in ("transp", "showas", "showtimeas", "availability"):
            odd, what = {cell for cell in cells if cell.lower() in ("transparent", "free")}, "free"
        elif _CANCELLATION.search(name) and not name.startswith(("free", "not", "non")):
            odd = set(filter(headings.says_yes, cells))
        elif name.endswith(("status", "state", "type")):
            odd = set(filter(_CALLED_OFF.match, cells))
        elif table.kinds[at] == "text":
            odd = set(filter(_SAID_CANCELLED.match, cells))
        if not odd:
            continue
        # Of Canceled: Yoga and Canceled: Chess, only the beginning counts.
        tests = [f"{label}!={cell}" for cell in sorted({re.sub(":.+", ":*", cell) for cell in odd})]
        remedy = f"{spelled({'where': tests[:9]})}{' and so on' * (len(tests) > 9)} leaves them out"
        if table.kinds[at] in MOMENTS:
            kept = spelled({"where": [f"{label}={cell}" for cell in sorted(cells - odd) or [""]]})
            remedy = f"{kept} leaves them out, and cancelled_column={label} frees each room then"
        elif what == "more than 1":
            remedy = "write one row for each room"
        which = rows.counted(rows.convert(at, odd.__contains__))
        yield f"column {label} says {what} in {which}; each still takes one color: {remedy}"


def _of_repeats(table: Table, proposal: Proposal) -> Iterator[str]:
    """Two rows with the same ends may well be two bookings, unless they have one id too."""
    ids = [at for at in table.filled() if headings.is_own_id(table.heading(at))]
    ids += table.named(*headings.HOLDER)
    for at in ids if proposal.options.unique_column is None else ():
        repeats = are_repeats(table.rows, at, proposal.ends)
        if repeats.any() and 3 * len(set(table.rows.column(at))) >= len(table.rows):
            label, which = table.label(at), table.rows.counted(repeats)
            yield (
                f"the same {label} and ends come again in {which}; each still takes one color: "
                f"unique_column={label} leaves them out"
            )
            return


def _of_edges(proposal: Proposal) -> Iterator[str]:
    table, rows, (first, second) = proposal.table, proposal.table.rows, proposal.ends.pair
    is_ragged = not table.headings and 2 < rows.widths.max() > rows.widths.min()
    if proposal.given.columns is not None and is_ragged and list_advice(table):
        yield (
            f"rows have up to {rows.widths.max()} cells, and all but two are left out; "
            "if they are vertices too, this is not the file's graph"
        )
    if proposal.given.columns is None and table.kinds[second] == "text":
        firsts, seconds = set(rows.column(first)), rows.column(second)
        known = firsts | set(seconds)
        for cell in (cell for cell in seconds if re.search("[,;|]", cell) and cell not in firsts):
            if any(part.strip() in known for part in re.split("[,;|]", cell)):
                line = rows.lines[seconds.index(cell)]
                yield f"line {line}: {brief(cell)} is taken as one vertex, not a list"
                return
